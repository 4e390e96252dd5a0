/** From a core expression to the right side of a rule. */
import type { Context } from "../primitives/primitive.js";
import { node, type Template } from "../template.js";
import { type Core, Definition, type Local } from "./core.js";

/** `locals` has the node of each variable in scope. The variables of a `let` are added to it. */
export function templateOf(context: Context, core: Core, locals: Map<Local, Template>): Template {
  const build = (each: Core): Template => templateOf(context, each, locals);
  const templateFor = (local: Local): Template => {
    const value = locals.get(local);
    if (!value) throw new Error("a variable was not passed to the function that needs it");
    return value;
  };
  const applied = (head: Template, args: Template[]): Template =>
    args.reduce((f, x) => context.call("apply", f, x), head);
  switch (core.is) {
    case "local":
      return templateFor(core.local);
    case "list":
      return core.items.map(build).reduceRight((tail, item) => node(":", item, tail), node("[]"));
    case "apply":
      return applied(build(core.head), core.args.map(build));
    case "call": {
      const { callee } = core;
      const args = [
        ...(callee instanceof Definition ? [...callee.captured].map(templateFor) : []),
        ...core.args.map(build),
      ];
      const given = args.slice(0, callee.arity);
      return applied(
        { label: context.symbols.labelOfCall(callee, given.length), args: given },
        args.slice(callee.arity),
      );
    }
    case "let": {
      const names = core.bindings.map((): { alias: Template | undefined } => ({ alias: undefined }));
      for (const [i, [local]] of core.bindings.entries()) locals.set(local, names[i]);
      for (const [i, [, value]] of core.bindings.entries()) names[i].alias = build(value);
      return build(core.body);
    }
  }
}

/**
 * What is not supported is refused only if the goal can reach it. A definition is reached by its name. A type or an
 * instance is never named by a call, so without type checking this errs towards refusing: a type is reached if a
 * signature, an annotation or a constructor that is reached has it.
 */

import { membersOf } from "../../model/notation/members.js";
import { type Declaration, errorAt, FLOATS, unsupported } from "../../model/notation/syntax.js";
import { InputError } from "../../support/errors.js";
import { quote } from "../../support/text.js";
import type { Definition, Mention } from "./core.js";
import type { Meaning, Scope } from "./scope.js";

interface Source {
  file: string;
  declarations: readonly Declaration[];
  own: Scope;
  prelude: Scope;
}

/** A literal of such a type or class is a floating-point number, however it is written. */
const FLOAT_TYPES = ["Float", "Fractional", "Floating", "RealFrac"];

/** An instance of one of these changes what a literal means, even if the goal names none of its methods. */
const NUMERIC_CLASSES = ["Num", "Integral", "Fractional"];

/** Throws the refusal of the first unsupported thing that `goal` can reach. */
export function refuseReachable(goal: Definition, source: Source): void {
  const reached = new Set([goal]);
  for (const definition of reached) {
    if (definition.refusal) throw definition.refusal;
    for (const callee of definition.callees) reached.add(callee);
  }
  const used = new Set<Meaning>([...reached].flatMap((definition) => [definition, ...definition.symbols]));
  const types = typesReached(reached, used, source);
  refuseFloatTypes(types, source);
  refuseInstances(types, used, source);
}

/** The names of the program's own data types, supported or not. */
function dataTypesIn(declarations: readonly Declaration[]): Set<string | undefined> {
  return new Set(
    declarations.map((each) =>
      each.is === "data" ? each.name : each.is === "unsupported" ? each.typeName : undefined,
    ),
  );
}

/** A program may declare a `Float` of its own, which is not refused. */
function refuseFloatTypes(types: ReadonlyMap<string, Mention>, { declarations }: Source): void {
  const dataTypes = dataTypesIn(declarations);
  const synonyms = new Set(declarations.flatMap((each) => (each.is === "synonym" ? [each.name] : [])));
  for (const name of FLOAT_TYPES) {
    const mention = dataTypes.has(name) || synonyms.has(name) ? undefined : types.get(name);
    if (mention) throw new InputError(`${mention.file}:${unsupported(mention.at, FLOATS).message}`);
  }
}

/**
 * An instance is refused if the goal reaches its type and a method of its class. For a numeric class the type is
 * enough.
 */
function refuseInstances(
  types: ReadonlyMap<string, Mention>,
  used: ReadonlySet<Meaning>,
  { file, declarations, prelude }: Source,
): void {
  const dataTypes = dataTypesIn(declarations);
  for (const instance of declarations) {
    if (instance.is !== "instance") continue;
    const ownTypes = instance.types.filter((name) => dataTypes.has(name));
    if (ownTypes.length > 0 && !ownTypes.some((name) => types.has(name))) continue;
    // Derived and default orderings call ==.
    const methods = [instance.className, ...(instance.className === "Eq" ? ["Ord"] : [])].flatMap(membersOf);
    const method = methods.find((name) => used.has(prelude.lookUp(name, instance.at)));
    if (method === undefined && !NUMERIC_CLASSES.includes(instance.className)) continue;
    const changed = method === undefined ? "a number" : quote(method);
    const cause = `type class instances are not supported, and this one may change what ${changed} means for the goal`;
    throw new InputError(`${file}:${errorAt(instance.at, cause).message}`);
  }
}

/** Each type that is reached, and the first place that names it. */
function typesReached(
  reached: ReadonlySet<Definition>,
  used: ReadonlySet<Meaning>,
  { file, declarations, own }: Source,
): Map<string, Mention> {
  const types = new Map<string, Mention>();
  const add = (mention: Mention): void => void types.set(mention.name, types.get(mention.name) ?? mention);
  for (const definition of reached) definition.mentions.forEach(add);
  for (const data of declarations) {
    if (data.is !== "data") continue;
    for (const each of data.constructors) {
      if (used.has(own.lookUp(each.name, data.at)))
        for (const { name, at } of [data, ...each.types]) add({ name, at, file });
    }
  }
  const synonyms = new Map(declarations.flatMap((each) => (each.is === "synonym" ? [[each.name, each.types]] : [])));
  for (const name of types.keys()) for (const type of synonyms.get(name) ?? []) add({ ...type, file });
  return types;
}

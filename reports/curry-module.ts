/** The Curry module of a counterexample that a compiler was given, and what is to be said of it. */
import { plural } from "../support/text.js";
import type { Counterexample } from "./report.js";

/** The name of the file that a compiler is given, and of the module in reports. */
export const MODULE_FILE = "Goals.curry";

const LISTED_VALUES = 8;

export function moduleIn({ program }: Pick<Counterexample, "program">): string | undefined {
  return program?.steps === undefined ? program?.text : undefined;
}

/** Undefined for a program of the user's. */
export function generatedModuleIn(saved: Pick<Counterexample, "program">): string | undefined {
  return saved.program?.file === MODULE_FILE ? moduleIn(saved) : undefined;
}

export function linesOfModule(module: string): string[] {
  return module.trimEnd().split("\n");
}

/** The module as a file of its own. The comment also marks the file as one that bubblecheck may replace. */
export function moduleFile({ title }: Counterexample, module: string): string {
  return `-- Written by bubblecheck. Evaluate main to see the fault: ${title}.\n${module}`;
}

/** A system takes the name of a module from its file, and no such name has a hyphen. */
export function moduleFileName(stem: string): string {
  return `${stem.replaceAll("-", "_")}.curry`;
}

/** A row for each value that is wrong or missing. A command that broke down lacks values for that reason alone. */
export function valueRows({ values, property }: Counterexample): [name: string, value: string][] {
  const rows = (name: string, all: readonly string[] = []): [string, string][] => {
    const more = all.length - LISTED_VALUES;
    const lines = more > 1 ? [...all.slice(0, LISTED_VALUES), `and ${plural(more, "more value")}`] : all;
    return lines.map((line, i) => [i === 0 ? name : "", line]);
  };
  return property === "values" ? [...rows("extra", values?.extra), ...rows("missing", values?.missing)] : [];
}

export function sentenceOnModule({ values, title, message, program }: Counterexample): string {
  const isGenerated = generatedModuleIn({ program }) !== undefined;
  if (message !== undefined) return `On this ${isGenerated ? "valid module" : "program"}, ${title}: ${message}.`;
  const { missing = [], extra = [] } = values ?? {};
  const wrongs = [
    extra.length > 0 && `prints ${plural(extra.length, "value")} that main does not have`,
    missing.length > 0 && `leaves out ${plural(missing.length, "value")} that main has`,
  ];
  const source = isGenerated
    ? "Two independent evaluators agree on the values"
    : "The values are those of backtracking";
  return `The command ${wrongs.filter(Boolean).join(", and ")}. ${source}.`;
}

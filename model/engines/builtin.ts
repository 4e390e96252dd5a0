import type { Algorithm } from "./engine.js";
import { Paper, type Reading } from "./paper.js";
import { Repaired } from "./repaired.js";

export const BUILTINS = ["paper", "repaired"] as const;

export type Builtin = (typeof BUILTINS)[number];

export function isBuiltin(name: unknown): name is Builtin {
  return BUILTINS.includes(name as Builtin);
}

export function algorithmOf(name: Builtin, reading?: Reading): Algorithm {
  return name === "paper" ? new Paper(reading) : new Repaired();
}

/** The names of the built-in engines. builtin.ts makes the engines. */
export const BUILTINS = ["paper", "repaired", "tight"] as const;

export type Builtin = (typeof BUILTINS)[number];

export function isBuiltin(name: unknown): name is Builtin {
  return BUILTINS.includes(name as Builtin);
}

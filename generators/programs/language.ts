/** The parts of Curry that a goal may use, beyond first-order rules, `let`, `?` and `failed`. */
export const PARTS = ["cycles", "free", "seq", "higher-order", "syntax"] as const;

export type Part = (typeof PARTS)[number];

/** Some of the parts, in the order of `PARTS`. */
export type Language = readonly Part[];

/**
 * The languages that goals take in turn: no part, then each part alone, and then all together for most of the rest. A
 * system that lacks one part thus still runs the goals of the others.
 */
export function dialectsOf(language: Language): Language[] {
  return [[], ...language.map((part) => [part]), ...language.slice(1).map(() => language)];
}

export function isWithin(parts: readonly string[], language: readonly string[]): boolean {
  return parts.every((part) => language.includes(part));
}

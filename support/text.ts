/** Small helpers for strings, most of them for the messages that users read. */

/** A user's id or label, fit to stand in a one-line message. */
export function quote(value: string | number): string {
  return JSON.stringify(typeof value === "string" && value.length > 60 ? `${value.slice(0, 60)}…` : value);
}

/** `plural(1234, "step")` is "1,234 steps". */
export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * The same text, as the one copy that V8 keeps of it for property names. Two such strings are compared by address,
 * which is quicker than by content.
 */
export function interned(label: string): string {
  return Object.keys({ [label]: true })[0];
}

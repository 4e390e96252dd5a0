/** What the explorer shows, and how that stands in the part of its address after `#`. */
import type { CaseText } from "../model/notation/cases.js";

export const EXPLORER_FILE = "explorer.html";

/** Each text is that of a field of the page. `stores`, `rules` and `steps` have one item to a line. */
export interface Address {
  graph: string;
  stores: string;
  rules: string;
  steps: string;
  /** The names of two engines: a built-in one, perhaps with its readings as in "paper unshared", or "policy". */
  left: string;
  right: string;
  policy: string;
  /** The name of a file that is shown in place of the graph and its steps, and its `text` if that is short. */
  file: string;
  text: string;
  /** Which of the file's runs is shown, and which state of it. Both count from 0. */
  run: number;
  at: number;
}

/** In place of the number of a state: the first with a fault, or else the start. */
export const AT_FAULT = -1;

export const BLANK: Address = {
  graph: "",
  stores: "",
  rules: "",
  steps: "",
  left: "paper",
  right: "tight",
  policy: "",
  file: "",
  text: "",
  run: 0,
  at: AT_FAULT,
};

const KEYS = Object.keys(BLANK) as (keyof Address)[];

export function writeAddress(address: Address): string {
  const given = KEYS.filter((key) => address[key] !== BLANK[key]);
  return `#${new URLSearchParams(given.map((key): [string, string] => [key, String(address[key])]))}`;
}

export function readAddress(hash: string): Address {
  const given = new URLSearchParams(hash.replace(/^#/, ""));
  const read = (key: keyof Address): string | number => {
    const text = given.get(key);
    if (typeof BLANK[key] === "string") return text ?? BLANK[key];
    return /^\d+$/.test(text ?? "") ? Number(text) : BLANK[key];
  };
  return Object.fromEntries(KEYS.map((key) => [key, read(key)])) as unknown as Address;
}

/** The fields that show a case at its last state, and offer its rules for further steps. */
export function addressOf({ graph, stores, steps }: CaseText): Address {
  const rules = steps.filter((step) => step.includes("=")).map((step) => step.replace(/ -- at position \S+$/, ""));
  return {
    ...BLANK,
    graph,
    stores: stores.join("\n"),
    rules: [...new Set(rules)].join("\n"),
    steps: steps.join("\n"),
    at: steps.length,
  };
}

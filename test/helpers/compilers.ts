import { join } from "node:path";
import { check } from "../../index.js";
import { MAIN, ROOT } from "./cli.js";

export const words = (...each) => each.map((word) => (word[0] === "{" ? word : JSON.stringify(word))).join(" ");
export const pretend = (whim, other) =>
  words(process.execPath, join(ROOT, "test/engines/pretend.js"), whim, "{file}", ...(other ? [other] : []));
export const ours = (engine, ...more) =>
  words(process.execPath, MAIN, "run", "{file}", "--engine", engine, "--keep-going", ...more);
export const gate = (compiler, options) => check({ compiler }, { runs: 20, ...options });
export const verdicts = ({ claims }) => Object.fromEntries(claims.map(({ id, verdict }) => [id, verdict]));
export const kinds = ({ counterexamples }) => counterexamples.map(({ kind }) => kind);
export const lineCount = (text) => text.trimEnd().split("\n").length;

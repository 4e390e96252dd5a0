import type { PolicySource } from "../../model/policies/policy.js";
import { parsePolicy } from "../../model/policies/read.js";
import { INPUT_LIMITS } from "../../support/limits.js";
import { readText } from "./text.js";

/** A bad policy is refused here, before any search begins. */
export function readPolicy(file: string): PolicySource {
  const source = { file, text: readText(file, INPUT_LIMITS.programBytes) };
  parsePolicy(source);
  return source;
}

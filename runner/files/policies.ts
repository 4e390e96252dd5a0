import type { PolicySource } from "../../model/policies/policy.js";
import { parsePolicy } from "../../model/policies/read.js";
import { INPUT_LIMITS } from "../../support/limits.js";
import { readText } from "./text.js";

/** A bad policy is refused here, before any search begins. */
export async function readPolicy(file: string, signal?: AbortSignal): Promise<PolicySource> {
  const source = { file, text: await readText(file, INPUT_LIMITS.programBytes, signal) };
  parsePolicy(source);
  return source;
}

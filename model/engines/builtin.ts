import type { Policy } from "../policies/policy.js";
import { shippedPolicy } from "../policies/read.js";
import type { Op } from "../step.js";
import type { Algorithm } from "./engine.js";
import type { Builtin } from "./names.js";
import { DEFAULT_READING, Paper, type Reading } from "./paper.js";
import { PolicyAlgorithm } from "./policy-engine.js";
import { Repaired } from "./repaired.js";

/** `paper` and `repaired` are written by hand, to follow the paper's figures. `tight` is compiled from its policy. */
export function algorithmOf(name: Builtin, reading?: Reading): Algorithm {
  if (name === "tight") return new PolicyAlgorithm(shippedPolicy(name));
  return name === "paper" ? new Paper(reading) : new Repaired();
}

/** The policy that a built-in engine follows in one kind of step. */
export function policyOf(name: Builtin, op: Op, reading: Reading = DEFAULT_READING): Policy {
  if (name === "paper" && op === "rewrite" && reading.erased === "unshared") return shippedPolicy("paper-unshared");
  if (name === "paper" && op === "bubble" && reading.alternative === "adjusted") return shippedPolicy("paper-adjusted");
  return shippedPolicy(name);
}

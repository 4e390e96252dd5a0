/**
 * What an engine says of itself. Engines may already use the optional fields for something else, so one that cannot be
 * read is left out, with a remark, and is no error.
 */
import { z } from "zod";
import type { EngineLimits, Feature } from "../../model/formats/capabilities.js";
import { CHANGES, DECLARABLE, FEATURES } from "../../model/formats/capabilities.js";
import type { Op } from "../../model/step.js";
import { quote } from "../../support/text.js";

export interface Declaration {
  name: string;
  version?: string;
  steps: readonly Op[];
  features: readonly Feature[];
  /** Whether it takes steps at nodes, and can answer with what they changed. */
  changes: boolean;
  limits: EngineLimits;
  /** On what could not be read. */
  remarks: readonly string[];
}

const limitsSchema = z.object({ nodes: z.int().positive().nullish(), arity: z.int().nonnegative().nullish() });

/** The optional fields of `hello`, or of an `Engine`. */
export interface Optional {
  version?: unknown;
  features?: unknown;
  limits?: unknown;
}

export function declarationOf(
  name: string,
  steps: readonly Op[],
  { version, features, limits }: Optional,
): Declaration {
  const listed: unknown[] = [features ?? []].flat();
  const { data, success } = limitsSchema.safeParse(limits ?? {});
  const unknown = (what: string, given: unknown[], known: readonly unknown[]): string[] =>
    given
      .filter((each) => !known.includes(each))
      .map((each) => `the engine declares the ${what} ${quote(String(each))}, which is not one of ${known.join(", ")}`);
  return {
    name,
    ...(typeof version === "string" || typeof version === "number" ? { version: String(version) } : {}),
    steps,
    features: FEATURES.filter((feature) => listed.includes(feature)),
    changes: listed.includes(CHANGES),
    limits: Object.fromEntries(Object.entries(data ?? {}).filter(([, limit]) => limit !== null)),
    remarks: [
      ...unknown("feature", listed, DECLARABLE),
      ...(success
        ? unknown("limit", Object.keys(limits ?? {}), Object.keys(limitsSchema.shape))
        : ['the engine\'s limits were not read; write them as in {"nodes":4096,"arity":8}']),
    ],
  };
}

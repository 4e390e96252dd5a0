/**
 * What an engine says of itself. An engine may have a field such as `limits` for a purpose of its own, so an optional
 * field that cannot be read is no error. It is ignored, and for features and limits the report has a remark.
 */
import * as z from "zod";
import { CHANGES, DECLARABLE, type EngineLimits, FEATURES, type Feature } from "../../model/formats/capabilities.js";
import type { Op } from "../../model/step.js";
import { quote } from "../../support/text.js";

export interface Declaration {
  name: string;
  version?: string;
  steps: readonly Op[];
  features: readonly Feature[];
  /** Whether a step is sent with the id of its node, and may be answered with only the nodes that changed. */
  changes: boolean;
  limits: EngineLimits;
  /** Notes for the report, such as on a field that could not be read. */
  remarks: readonly string[];
}

const limitsSchema = z.object({ nodes: z.int().positive().nullish(), arity: z.int().nonnegative().nullish() });

/** The optional fields of `hello`, or of an `Engine`. */
interface OptionalFields {
  version?: unknown;
  features?: unknown;
  limits?: unknown;
}

export function declarationOf(
  name: string,
  steps: readonly Op[],
  { version, features, limits }: OptionalFields,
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

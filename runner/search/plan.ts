/** The options of a search, checked, with their defaults filled in. */
import { availableParallelism } from "node:os";
import * as z from "zod";
import { scramble } from "../../generators/random/source.js";
import { DIMENSIONS, type Dimension } from "../../generators/stress/dimensions.js";
import { WORKLOADS } from "../../generators/stress/workloads.js";
import { STARTS } from "../../model/dominance.js";
import { ORACLES } from "../../properties/oracles/oracle.js";
import { InputError } from "../../support/errors.js";
import { DEFAULT_REPLY_TIMEOUT, INPUT_LIMITS } from "../../support/limits.js";
import { flagOf, grouped } from "../../support/text.js";
import { type EngineSpec, isOutside, isPortable } from "../drivers/open.js";

function whole(min: number, max: number): z.ZodInt {
  const error = `must be a whole number from ${min} to ${grouped(max)}`;
  return z.int({ error }).min(min, { error }).max(max, { error });
}

function oneOf<const T extends readonly [string, ...string[]]>(values: T): z.ZodEnum<{ [K in T[number]]: K }> {
  return z.enum(values, { error: `must be one of ${values.join(", ")}` });
}

const trueOrFalse = z.boolean({ error: "must be true or false" });

const percentage = { error: "must be a percentage, from 0 to 100" };

const dimensionFields = Object.entries(DIMENSIONS).map(([dimension, { most }]) => [
  dimension,
  whole(0, most).optional(),
]);

/** The options that decide which cases there are, and so stand in the report. */
export const boundsSchema = z.object({
  nodes: whole(0, INPUT_LIMITS.nodes),
  arity: whole(0, INPUT_LIMITS.arity).default(2),
  cyclic: trueOrFalse.default(false),
  pattern: whole(1, INPUT_LIMITS.patternSymbols).default(3),
  rhs: whole(0, INPUT_LIMITS.rhsSymbols).default(2),
  runs: whole(0, 1e9),
  seed: whole(0, Number.MAX_SAFE_INTEGER).default(1),
  only: oneOf(["rewrite", "bubble"]).optional(),
  start: oneOf(STARTS).default("correct"),
  oracle: oneOf(ORACLES).default("fast"),
  features: trueOrFalse.optional(),
  ...(Object.fromEntries(dimensionFields) as Record<Dimension, z.ZodOptional<z.ZodInt>>),
  minImmediate: z.number(percentage).min(0, percentage).max(100, percentage).optional(),
  quick: trueOrFalse.optional(),
  strict: trueOrFalse.optional(),
  everyState: trueOrFalse.optional(),
  /** The bounds that the user set, as in "nodes,fanIn". A search that falls short of one of these is inconclusive. */
  given: z.string().optional(),
});

const seconds = { error: "must be a number of seconds, above 0 and at most a day" };

const planSchema = z.strictObject({
  ...boundsSchema.omit({ given: true }).shape,
  workers: whole(1, INPUT_LIMITS.workers),
  failFast: trueOrFalse.optional(),
  replyTimeout: z.number(seconds).positive(seconds).max(86_400, seconds).default(DEFAULT_REPLY_TIMEOUT),
  shard: z
    .object({ index: z.int(), count: z.int() })
    .refine(({ index, count }) => index >= 1 && index <= count, { error: "must be I/N, with I from 1 to N" })
    .optional(),
  corpus: z.string().optional(),
  programs: z.string().optional(),
});

export type Bounds = z.infer<typeof boundsSchema>;
export type SearchOptions = Partial<z.input<typeof planSchema>>;
export type Plan = z.infer<typeof planSchema> & Pick<Bounds, "given"> & { engine: EngineSpec };

/** The default size of a search, and that of its first round. docs/performance.md has the time that they take. */
const SIZES = {
  builtin: { whole: { nodes: 5, runs: 1000 }, small: { nodes: 4, runs: 300 } },
  outside: { whole: { nodes: 4, runs: 3000 }, small: { nodes: 3, runs: 300 } },
};

export function sizesFor(engine: EngineSpec): (typeof SIZES)["outside"] {
  return SIZES[isOutside(engine) ? "outside" : "builtin"];
}

export function planOf(engine: EngineSpec, options: SearchOptions): Plan {
  const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  const { whole, small } = sizesFor(engine);
  const sized = { ...whole, ...given };
  const isSmall = sized.nodes < whole.nodes && sized.runs <= 500;
  const workers = isSmall ? 1 : Math.min(availableParallelism(), 4);
  const givenBounds = ["nodes", "arity", ...Object.keys(DIMENSIONS)].filter((bound) => given[bound]);
  const defaults = { workers, features: true, quick: false, ...profileBounds(sized.runs) };
  const result = planSchema.safeParse({ ...defaults, ...(given.quick ? small : whole), ...given });
  if (!result.success) throw complaintAbout(result.error);
  return {
    ...result.data,
    ...(givenBounds.length > 0 && { given: givenBounds.join() }),
    engine,
    workers: isPortable(engine) ? result.data.workers : 1,
  };
}

function complaintAbout({ issues: [issue] }: z.ZodError): InputError {
  if (issue.code === "unrecognized_keys") return new InputError(`unknown option "${issue.keys[0]}"`);
  return new InputError(`${flagOf(String(issue.path[0]))} ${issue.message}`);
}

export function isGiven({ given = "" }: Pick<Bounds, "given">, bound: string): boolean {
  return given.split(",").includes(bound);
}

/** Whether the cases under this bound end with the first round. */
export function isKeptSmall(bounds: Pick<Bounds, "quick" | "given">, bound: string): boolean {
  return bounds.quick === true && !isGiven(bounds, bound);
}

/**
 * The default bound of each dimension. A search of fewer than 1,000 runs is meant to be short, so its bounds shrink in
 * proportion, and it has no workloads. A bound of 0 turns a dimension off.
 */
export function profileBounds(runs: number): Record<Dimension, number> {
  const bounds = Object.entries(DIMENSIONS).map(([dimension, { bound: full }]) => {
    const bound = Math.round(full * Math.min(1, runs / 1000));
    const isLeftOut = bound < 5 || (runs < 1000 && WORKLOADS.some((workload) => workload.dimension === dimension));
    return [dimension, isLeftOut ? 0 : bound];
  });
  return Object.fromEntries(bounds);
}

/**
 * Whether a unit of work falls to this worker of this shard. Units are numbered, and dealt out in turn: first among the
 * shards, then each shard's among its workers.
 */
export function partitionOf(
  { shard = { index: 1, count: 1 }, workers }: Pick<Plan, "shard" | "workers">,
  worker: number,
): (unit: number) => boolean {
  return (unit) =>
    ownerOf(unit, shard.count) === shard.index - 1 && ownerOf(Math.floor(unit / shard.count), workers) === worker;
}

/**
 * Each round of dealing begins at a pseudo-random owner. Costly graphs come at regular intervals, so plain round-robin
 * would give one owner too many of them.
 */
function ownerOf(unit: number, owners: number): number {
  return (unit + (scramble(Math.floor(unit / owners)) >>> 1)) % owners;
}

/** What a command finds out, as plain data. The schemas read stored reports back, and yield the JSON Schemas. */
import * as z from "zod";
import { STARTS } from "../model/dominance.js";
import { DECLARABLE } from "../model/formats/capabilities.js";
import { graphSchema, idSchema, stepSchema } from "../model/formats/schema.js";
import { PROPERTIES } from "../properties/checker.js";
import { FORMAT, SOURCES } from "./format.js";
import { STOPS } from "./stop.js";

const count = z.int().nonnegative();

const verdictSchema = z.enum(["proved", "holds", "refuted", "inconclusive"]);

const clauseSchema = z.object({ file: z.string(), line: count, text: z.string() });

/** A run of a program, up to the step that failed. The module that a compiler was given has no `steps`. */
export const programSchema = z.object({
  file: z.string(),
  text: z.string(),
  goal: z.string(),
  steps: count.optional(),
});

/** A run of very many steps, of which few are different. */
export const loopSchema = z.object({
  graph: graphSchema,
  /** Each different step once, and for each step that was taken its place among those. */
  moves: z.array(stepSchema),
  order: z.array(count),
  /** For each bubbling step that was taken, how many indices of its position lead to its destination. */
  destinations: z.array(count),
});

export const counterexampleSchema = z
  .object({
    kind: z.string(),
    title: z.string(),
    property: z.enum(PROPERTIES),
    engine: z.string().optional(),
    /** The flags that select that engine, since any engine may take any name. None selects one in the caller's process. */
    engineFlags: z.array(z.string()).optional(),
    /** The reading of the paper, where it is not the default one. */
    reading: z.string().optional(),
    graph: graphSchema,
    steps: z.array(stepSchema),
    /** The engine's state before each step. Left out when it is just `graph`. */
    states: z.array(graphSchema).optional(),
    /** A long case has these two instead: where each bubbling step went, and the states before the last few steps. */
    destinations: z.array(count).optional(),
    recent: z.array(graphSchema).optional(),
    /** The cases that a fresh engine must be sent first, when the fault needs state that survives `load`. */
    history: z.array(z.object({ graph: graphSchema, steps: z.array(stepSchema) })).optional(),
    /** The run in which the step fails, when the step fails nowhere else. A replay runs this instead. */
    program: programSchema.optional(),
    /** Likewise, when that run was one of the gate's loops. */
    loop: loopSchema.optional(),
    /** The labels that could not be made short ones without losing the fault. */
    labels: z.array(z.string()).optional(),
    /** Of a compiler: the values of the module that it did not print, and those that it should not have. */
    values: z.object({ missing: z.array(z.string()), extra: z.array(z.string()) }).optional(),
    /** Of a compiler: the parts of the language that the module uses, as `--language` names them. */
    language: z.array(z.string()).optional(),
    /** In a trace: the name of the step, neither a rewrite nor a bubbling step, that led from `graph` to `after`. */
    otherStep: z.string().optional(),
    after: graphSchema.optional(),
    node: idSchema.optional(),
    path: z.array(idSchema).optional(),
    expected: graphSchema.optional(),
    /** Where `after` first differs from `expected`. */
    position: z.array(count).optional(),
    message: z.string().optional(),
    stderr: z.string().optional(),
    confirmedBy: z.array(z.string()).optional(),
    /** Shrinking ran out of budget or time, so there may be a smaller case. */
    partlyShrunk: z.boolean().optional(),
    /** On a failure among the flaky ones: why it could not be tried again. */
    untried: z.string().optional(),
    /** Of two counterexamples of one kind, the one of lower `rank` is kept, so sharding does not change the choice. */
    found: z.object({
      source: z.enum(SOURCES),
      rank: z.array(count),
      place: z.string().optional(),
      /** In files of an earlier release: the run was too long to save, and there is no `program` either. */
      isLastStepOnly: z.boolean().optional(),
    }),
    /** Of a policy: the clause that gave the wrong answer. */
    clause: clauseSchema.optional(),
    /** In an audit: the line of the paper that the fault comes from, and `repaired`'s answer to the same case. */
    blame: z
      .object({
        figure: z.string(),
        line: z.string(),
        why: z.string(),
        repair: z.string(),
        reach: z.string().optional(),
      })
      .optional(),
    repaired: graphSchema.optional(),
  })
  .meta({ id: "counterexample" });

/** What one engine made of the steps that were given to `step`. */
export const engineRunSchema = z.object({
  engine: z.string(),
  engineFlags: z.array(z.string()),
  /** Its answer to `load`, and for each name in the graph that was typed, the id of that node there. */
  graph: graphSchema,
  names: z.record(z.string(), count),
  /** Each step that it answered with the right graph, and that answer, whose dominators may be wrong. */
  steps: z.array(stepSchema),
  after: z.array(graphSchema),
});

const claimSchema = z.object({
  id: z.string(),
  title: z.string(),
  verdict: verdictSchema,
  /** What the verdict covers. */
  bounds: z.string(),
  /** The size up to which every case was covered. */
  nodes: count.optional(),
  /** What a pass left undone. `--strict` turns such a pass into `inconclusive`. */
  shortfall: z.enum(["proof", "reach"]).optional(),
  /** Marks a claim of `check --quick`. */
  quick: z.literal(true).optional(),
  engine: z.string().optional(),
  reading: z.string().optional(),
  start: z.enum(STARTS).optional(),
  method: z.enum(["search", "symbolic", "proof", "example", "measurement"]).optional(),
  kinds: z.array(z.string()).optional(),
  detail: z.string().optional(),
});

const measurementSchema = z.object({
  id: z.string(),
  title: z.string(),
  method: z.string(),
  /** What the paper says. It is an estimate, so the finding stands beside it with no verdict. */
  paper: z.string().optional(),
  finding: z.string(),
  /** How much of the finding is due to our engines and programs, and not to the paper. */
  ours: z.string().optional(),
  columns: z.array(z.string()),
  rows: z.array(z.array(z.union([z.string(), z.number()]))),
  /** Lines have the first column as their x; bars have it as their name. `series` are indices of columns. */
  plot: z.object({ style: z.enum(["lines", "bars"]), series: z.array(count), unit: z.string() }).optional(),
});

/** How far the runs of one profile went in its dimension, and why no further, if they fell short of the bound. */
const reachSchema = z.object({
  dimension: z.string(),
  bound: count,
  reached: count,
  steps: count,
  stopped: z.enum(["slow", "limits", "failure"]).optional(),
});

const precisionSchema = z.object({ stored: count, immediate: count, clones: count, leastClones: count });

const countsSchema = z.object({
  exhaustive: z.array(z.object({ nodes: count, graphs: count, states: count, steps: count })),
  /** The steps that each feature added to the exhaustive search. */
  featureSteps: z.record(z.string(), count).optional(),
  random: z.object({ runs: count, steps: count }),
  reach: z.array(reachSchema).optional(),
  precision: precisionSchema.optional(),
  /** Saved cases, graphs in traces, and programs, each with the steps that they took. */
  replayed: z.object({ cases: count, steps: count }),
  programs: z.object({ runs: count, steps: count }),
  /** Of a compiler: the generated goals that it ran to the end, their values, and the modules that it left unfinished. */
  generated: z.object({ goals: count, values: count, unfinished: count }).optional(),
  /** How many of those goals use each part of the language. */
  goalsUsing: z.record(z.string(), count).optional(),
  /**
   * The states in a compiler's traces, the stored dominators that were checked in them, how many of the goals that
   * gave values they account for and do not, and the collections in them.
   */
  logged: z
    .object({
      states: count,
      dominators: count,
      goals: count.optional(),
      goalsLacking: count.optional(),
      collections: count.optional(),
    })
    .optional(),
  /** The steps that an outside engine answered with its changes alone, and how often it gave its whole state. */
  reported: z.object({ steps: count, states: count }).optional(),
  /** In traces: by name, the steps after which the dominators were checked, but not the structure. */
  uncheckedSteps: z.record(z.string(), count).optional(),
  checked: z.object({ rewrite: count, bubble: count }),
  /** Of a policy: each clause, and whether it ever gave an answer. */
  clauses: z.array(clauseSchema.extend({ fired: z.boolean() })).optional(),
  situations: z.record(z.string(), count),
  /** How many steps failed with each kind of fault. */
  failures: z.record(z.string(), count),
  /** Why the work was told to stop, if it was. `problems` has it in words. */
  stopped: z.enum(STOPS).optional(),
  /** What keeps the result from being a pass. */
  problems: z.array(z.string()),
  notes: z.array(z.string()),
});

export const reportSchema = z.object({
  format: z.literal(FORMAT),
  tool: z.literal("bubblecheck"),
  version: z.string(),
  command: z.string(),
  verdict: verdictSchema,
  /** Marks the report that holds a folder's place until its command has finished. */
  unfinished: z.literal(true).optional(),
  engine: z
    .object({
      name: z.string(),
      version: z.string().optional(),
      flags: z.array(z.string()),
      steps: z.array(z.enum(["rewrite", "bubble"])),
      features: z.array(z.enum(DECLARABLE)).optional(),
      limits: z.object({ nodes: count.optional(), arity: count.optional() }).optional(),
    })
    .optional(),
  options: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])),
  seed: z.int().optional(),
  shard: z.object({ index: count, count }).optional(),
  claims: z.array(claimSchema),
  /** Of a search of an engine: the bounds of the claims on both kinds of step, in one sentence. */
  summary: z.string().optional(),
  counterexamples: z.array(counterexampleSchema),
  /** Failures that did not happen again, or could not be tried again. */
  flaky: z.array(counterexampleSchema),
  ...countsSchema.shape,
  /** The built-in engine on which `situations` were counted, if that is not the one that the report is about. */
  situationsOn: z.string().optional(),
  /** The kinds of case that were not sent, each with how to get them. */
  unchecked: z.array(z.string()).optional(),
  /** In a shard under `--min-immediate`: the step to show, if `merge` finds the share too low. */
  precisionLoss: counterexampleSchema.optional(),
  /** In `verify`: the nodes of all the graphs. Those that the root does not reach are ignored. */
  recordedNodes: z.object({ checked: count, ignored: count }).optional(),
  /** Files of earlier runs that lie in the same folder. */
  leftovers: z.array(z.string()).optional(),
  /** In an audit: the smallest counterexample under each reading but the default one. */
  otherReadings: z.array(counterexampleSchema).optional(),
  engineRuns: z.array(engineRunSchema).optional(),
  values: z.array(z.string()).optional(),
  referenceValues: z.array(z.string()).optional(),
  obligations: z
    .array(z.object({ name: z.string(), statement: z.string(), status: z.enum(["unsat", "sat", "unknown"]) }))
    .optional(),
  measurements: z.array(measurementSchema).optional(),
});

export type Verdict = z.infer<typeof verdictSchema>;
export type Counterexample = z.infer<typeof counterexampleSchema>;
export type SavedProgram = z.infer<typeof programSchema>;
export type SavedLoop = z.infer<typeof loopSchema>;
export type EngineRun = z.infer<typeof engineRunSchema>;
export type Claim = z.infer<typeof claimSchema>;
export type Measurement = z.infer<typeof measurementSchema>;
export type Reach = z.infer<typeof reachSchema>;
export type Counts = z.infer<typeof countsSchema>;
export type Report = z.infer<typeof reportSchema>;

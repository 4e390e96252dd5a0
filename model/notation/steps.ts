/**
 * Steps as a person writes them, and as reports print them: `f x = x`, `f x = x -- at position [1]`, `bubble`, or
 * `bubble the choice at position [0], up to q`. A step need not say where it is taken if it fits only one node.
 */
import { InputError } from "../../support/errors.js";
import { quote } from "../../support/text.js";
import { toFlatRule } from "../formats/steps.js";
import { Signature } from "../formats/validate.js";
import { CHOICE, type FlatGraph, NONE, type NodeId } from "../graph.js";
import { type FlatRule, hasAsPattern } from "../rule.js";
import { type Action, applyStep, type Outcome } from "../step.js";
import { positionOf } from "../walk.js";
import { choicesAmong, findNode, positionIn, sharesLabel } from "./nodes.js";
import { spellLabel } from "./phrase.js";
import { printRule } from "./print.js";
import { type NamedState, parseRule } from "./read.js";

/** `site` points at a node, as nodes.ts describes. `destination` is the label that a report said a choice went up to. */
export type TypedStep = Action & { site?: string; destination?: string };

const BUBBLE = /^(?:bubble\s+the choice|bubble|the choice)(?:\s+([^=]*?))??(?:,\s*up to (.+))?$/s;
const SITE_COMMENT = /--\s*at\s+([^"\n]+)$/;

/** A rule must give each label the arity that it has in `signature`, and adds its new ones. */
export function readStep(text: string, signature = new Signature()): TypedStep {
  const bubble = BUBBLE.exec(text.trim());
  if (bubble) return { op: "bubble", site: bubble[1]?.replace(/^(--\s*)?at\s+/, ""), destination: bubble[2] };
  if (!text.includes("="))
    throw new InputError(`expected a rule, as in "f x = x", or "bubble", but not ${quote(text)}`);
  // A report wraps a long rule, and indents each line alike.
  const unwrapped = /^\s*rule {2}/.test(text) ? withoutMargin(text, "rule").replace(/\r?\n/g, " ") : text;
  const rule = toFlatRule(parseRule(unwrapped));
  if (hasAsPattern(rule))
    throw new InputError("a rule that names a node of its pattern with @ can stand only in a trace");
  refuseAppliedVariable(rule);
  signature.addStep({ op: "rewrite", rule });
  return { op: "rewrite", rule, site: SITE_COMMENT.exec(unwrapped.trimEnd())?.[1].replace(/\s+/g, " ") };
}

/** In `map f (x : xs) = f x : …`, the second f would be a symbol that has nothing to do with the variable. */
function refuseAppliedVariable({ lhs, rhs }: FlatRule): void {
  const variables = lhs.filter(({ variable }) => variable !== NONE).map(({ label }) => label);
  const applied = rhs.find(({ label, args }) => args.length > 0 && variables.includes(label));
  if (applied)
    throw new InputError(
      `the variable ${applied.label} has arguments, but rules are first-order; write "apply ${applied.label} …"`,
    );
}

/** A line of a report without the word in its margin, which is one of `words`. The columns stay as they were. */
export function withoutMargin(text: string, ...words: string[]): string {
  return text.replace(new RegExp(`^(\\s*)(${words.join("|")})(?= {2})`), (margin) => " ".repeat(margin.length));
}

/** The outcome of the step in this state, or an error that says why it fits no node, or several. */
export function takeTyped(typed: TypedStep, state: NamedState): Outcome {
  const { graph, names } = state;
  const action: Action = typed.op === "bubble" ? { op: "bubble" } : { op: "rewrite", rule: typed.rule };
  const { site, destination } = typed;
  // A shared node has several positions, and an engine's fault may depend on which is sent.
  const at = site === undefined ? undefined : (positionIn(site) ?? positionOf(graph, findNode(graph, names, site)));
  const outcome = applyStep(graph, { ...action, at: at ?? positionOf(graph, onlySite(action, state)) });
  const stored = spellLabel(graph.labels[outcome.replaced]);
  if (destination !== undefined && destination !== stored)
    throw new InputError(
      `the choice stores ${stored}, so it goes up to that; let it store ${destination}, or leave out "up to"`,
    );
  return outcome;
}

/** The one node that the step fits. If it fits none, a node at which `applyStep` will say why. */
function onlySite(action: Action, { graph, names }: NamedState): NodeId {
  const head = headOf(action);
  const candidates = graph.nodes().filter((n) => graph.labels[n] === head);
  if (candidates.length === 0)
    throw new InputError(action.op === "bubble" ? "there is no choice" : `no node has the label ${quote(head)}`);
  const sites = candidates.filter((n) => outcomeIfItFits(action, graph, n));
  if (sites.length > 1)
    throw new InputError(`it fits ${sites.length} nodes; add ${choicesAmong(graph, names, sites, "-- at ")}`);
  return sites[0] ?? candidates[0];
}

function headOf(action: Action): string {
  return action.op === "bubble" ? CHOICE : action.rule.lhs[0].label;
}

export function outcomeIfItFits(action: Action, graph: FlatGraph, n: NodeId): Outcome | undefined {
  if (graph.labels[n] !== headOf(action)) return undefined;
  try {
    return applyStep(graph, { ...action, at: positionOf(graph, n) });
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A text from which `readStep` and `takeTyped` give the step of `outcome` again. */
export function writeStep({ before, step, site }: Outcome): string {
  const isOnlyWay = !sharesLabel(before, site) && `${step.at}` === `${positionOf(before, site)}`;
  return `${step.op === "bubble" ? "bubble" : printRule(step.rule)}${isOnlyWay ? "" : ` -- at position [${step.at}]`}`;
}

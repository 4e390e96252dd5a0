/** A state as a Graphviz picture. Every mark differs in shape or line as well as in colour. */

import { type FlatGraph, NONE, type NodeId } from "../../model/graph.js";
import type { NodeNames } from "../../model/notation/names.js";
import { grouped, plural, printable } from "../../support/text.js";
import type { Wrong } from "../explanation.js";
import { crop } from "./crop.js";

export interface Marks {
  /** The redex pattern, or the region to be cloned. */
  region?: readonly NodeId[];
  /** The nodes that the step made, each with a word that tells it from its twin, if it has one. */
  made?: ReadonlyMap<NodeId, string>;
  /** The names that some nodes have in the text. */
  names?: NodeNames;
  wrong?: Wrong;
  /** A node whose dominator is right here, where it was wrong in another picture. */
  mended?: NodeId;
  /** Where to centre a cropped picture, if nothing else says. */
  focus?: NodeId;
}

type Attributes = Record<string, string | number | boolean>;

const STYLES = {
  region: { class: "region", style: "filled", fillcolor: "#fbe3a3" },
  made: { class: "made", peripheries: 2 },
  wrongNode: { class: "wrong", shape: "octagon", style: "solid", color: "#c4281c", penwidth: 2 },
  dominator: { class: "dominator", style: "dashed", color: "#8a8f98", arrowhead: "empty", arrowtail: "empty" },
  wrongDominator: { class: "wrong", color: "#c4281c", fontcolor: "#c4281c", penwidth: 2.2, label: " ✗ ", fontsize: 15 },
  mendedDominator: {
    class: "mended",
    color: "#1a7f37",
    fontcolor: "#1a7f37",
    penwidth: 2.2,
    label: " ✓ ",
    fontsize: 15,
  },
  path: { class: "path", color: "#0b5cc4", penwidth: 3.2 },
} satisfies Record<string, Attributes>;

/** Graphviz reads backslash escapes and HTML entities inside quotes, so both are escaped in turn. */
function quoted(text: string): string {
  return `"${printable(text).replace(/[\\"]/g, "\\$&").replaceAll("&", "&amp;").replaceAll("\n", "\\n")}"`;
}

function statement(subject: string, ...styles: (Attributes | false | undefined)[]): string {
  const chosen = styles.filter((style) => typeof style === "object");
  const classes = chosen.flatMap((style) => style.class ?? []).join(" ");
  const attributes = Object.entries({ ...Object.assign({}, ...chosen), ...(classes && { class: classes }) });
  const list = attributes.map(([name, value]) => `${name}=${typeof value === "string" ? quoted(value) : value}`);
  return `  ${subject}${list.length > 0 ? ` [${list.join(", ")}]` : ""};`;
}

function shortened(label: string): string {
  const characters = [...label.replace(/\s/g, " ")];
  return characters.length > 60 ? `${characters.slice(0, 59).join("")}…` : characters.join("");
}

export function toDot(graph: FlatGraph, marks: Marks): { dot: string; cropped?: string } {
  const { region = [], made = new Map<NodeId, string>(), wrong, mended, focus = NONE } = marks;
  const path = wrong?.path ?? [];
  const wanted = [wrong?.node ?? mended ?? focus, wrong?.stored ?? NONE, ...path.slice(1).slice(-2)];
  const { shown, live } = crop(graph, [...wanted, ...region.slice(0, 12), ...[...made.keys()].slice(0, 12)]);
  const cropped =
    shown.size < live
      ? `Cut down to the ${shown.size} of ${plural(live, "node")} nearest ${centreOf(marks)}.`
      : undefined;
  const nextOnPath = new Map(path.slice(1).map((n, i) => [path[i], n]));
  const lines: string[] = [];

  const dominatorOf = (n: NodeId): NodeId => (n === graph.root || !shown.has(graph.doms[n]) ? NONE : graph.doms[n]);
  const dominatorStyle = (n: NodeId): (Attributes | false)[] => [
    STYLES.dominator,
    n === wrong?.node ? STYLES.wrongDominator : n === mended && STYLES.mendedDominator,
  ];

  for (const n of shown) {
    const isWrong = n === wrong?.node;
    const lost = isWrong && dominatorOf(n) === NONE && `✗ ${graph.doms[n] === NONE ? "no" : "dead"} dominator`;
    const label = [shortened(graph.labels[n]), made.get(n), marks.names?.get(n), lost].filter(Boolean).join("\n");
    const styles = [region.includes(n) && STYLES.region, made.has(n) && STYLES.made, isWrong && STYLES.wrongNode];
    lines.push(statement(`n${n}`, { label }, ...styles, !!lost && { fontsize: 11, margin: "0" }));
  }
  // An arrow to a parent is written backwards beside that parent's edge, where Graphviz keeps it short.
  const pending = new Set([...shown].filter((n) => dominatorOf(n) !== NONE));
  for (const n of shown) {
    const beside = (child: NodeId): string[] =>
      dominatorOf(child) === n && child !== wrong?.node && pending.delete(child)
        ? [statement(`n${n} -> n${child}`, ...dominatorStyle(child), { dir: "back" })]
        : [];
    lines.push(...argumentEdges(graph, n, shown, beside, nextOnPath.get(n)));
  }
  for (const n of pending)
    lines.push(statement(`n${n} -> n${dominatorOf(n)}`, ...dominatorStyle(n), { constraint: false }));
  return { dot: digraph([...lines, ...gapsInPath(path, shown)], cropped), cropped };
}

function centreOf({ wrong, mended, region, made, focus }: Marks): string {
  if (wrong || mended !== undefined) return "the fault";
  if (region || made) return "the step";
  return focus ? "the fault" : "the root";
}

/** A dotted edge for each stretch of `path` that is not shown. */
function gapsInPath(path: readonly NodeId[], shown: ReadonlySet<NodeId>): string[] {
  const visible = path.flatMap((n, i) => (shown.has(n) ? [i] : []));
  return visible.slice(1).flatMap((to, k) => {
    const from = visible[k];
    if (to === from + 1) return [];
    const label = `   via ${plural(to - from - 1, "node")}`;
    return [statement(`n${path[from]} -> n${path[to]}`, STYLES.path, { style: "dotted", label })];
  });
}

/** In order, and numbered where there are several. A run of arguments that are not shown is one stub. */
function argumentEdges(
  graph: FlatGraph,
  n: NodeId,
  shown: ReadonlySet<NodeId>,
  beside: (child: NodeId) => string[],
  onPath?: NodeId,
): string[] {
  const args = graph.args(n);
  const isDrawn = (i: number): boolean => shown.has(args[i]) && (i < 12 || args.indexOf(args[i]) === i);
  const pathIndex = onPath === undefined ? NONE : args.indexOf(onPath);
  const lines: string[] = [];
  for (let i = 0; i < args.length; i++) {
    const number = args.length > 1 && { label: ` ${grouped(i + 1)}   ` };
    if (isDrawn(i)) {
      lines.push(...beside(args[i]), statement(`n${n} -> n${args[i]}`, number, i === pathIndex && STYLES.path));
    } else if (i === 0 || isDrawn(i - 1)) {
      lines.push(
        statement(`more${n}_${i}`, { label: "…", shape: "plaintext", width: 0.2 }),
        statement(`n${n} -> more${n}_${i}`, number),
      );
    }
  }
  return lines;
}

function digraph(lines: readonly string[], caption?: string): string {
  const font = { fontname: "Helvetica,Arial,sans-serif" };
  return [
    "// Drawn by bubblecheck.",
    "digraph {",
    statement(
      "graph",
      font,
      { ordering: "out", bgcolor: "white", nodesep: 0.4, ranksep: 0.3, pad: 0.08 },
      !!caption && { label: caption, fontsize: 11 },
    ),
    statement("node", font, {
      shape: "box",
      style: "rounded",
      fontsize: 14,
      width: 0.46,
      height: 0.38,
      margin: "0.1,0.04",
    }),
    statement("edge", font, { arrowsize: 0.7, fontsize: 10 }),
    ...lines,
    "}\n",
  ].join("\n");
}

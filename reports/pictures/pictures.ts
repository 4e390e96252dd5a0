/** The pictures of a counterexample, as DOT and as SVG. */
import { toFlat } from "../../model/formats/graphs.js";
import type { FlatGraph, NodeId } from "../../model/graph.js";
import { withWhere } from "../../model/notation/print.js";
import type { Outcome } from "../../model/step.js";
import { nodeAt } from "../../model/walk.js";
import { printed } from "../excerpt.js";
import type { Explanation } from "../explanation.js";
import { SIDE_NAMES } from "../node-names.js";
import type { Counterexample } from "../report.js";
import { type Marks, toDot } from "./dot.js";

export interface Picture {
  /** Unique within its counterexample, and fit for a file's name. */
  name: string;
  caption: string;
  /** The graph in the paper's notation. */
  notation: string;
  cropped?: string;
  dot: string;
  svg: string;
}

let graphviz: ReturnType<typeof import("@viz-js/viz").instance> | undefined;

/** Engines that stand side by side mostly agree, and then have the same picture. */
let latest: { dot: string; svg: string } | undefined;

async function svgOf(dot: string): Promise<string> {
  graphviz ??= import("@viz-js/viz").then((viz) => viz.instance());
  const viz = await graphviz;
  if (latest?.dot === dot) return latest.svg;
  const drawn = viz.renderString(dot, { format: "svg" });
  // Ids would clash between pictures on one page. The titles are only Graphviz's names for things, and would show as
  // tooltips, but that of a node has its number.
  const bare = drawn
    .slice(drawn.indexOf("<svg"))
    .replace(/>\n<title>n(\d+)<\/title>/g, ' data-node="$1">')
    .replace(/<!--.*?-->\n|<title>.*?<\/title>\n|(?<=<g) id="[^"]*"/g, "");
  latest = { dot, svg: `<!-- Drawn by bubblecheck. -->\n${bare}` };
  return latest.svg;
}

export async function drawPicture(name: string, caption: string, graph: FlatGraph, marks: Marks): Promise<Picture> {
  const { dot, cropped } = toDot(graph, marks);
  const notation = withWhere(printed(graph, marks.names, marks.wrong?.node ?? marks.focus));
  return { name, caption, notation, cropped, dot, svg: await svgOf(dot) };
}

export function madeBy(outcome: Outcome): Map<NodeId, string> {
  const made = new Map<NodeId, string>();
  for (let n = 0; n < outcome.graph.size; n++) {
    const origin = outcome.originOf(n);
    if (origin.from !== "old") made.set(n, origin.from === "clone" ? SIDE_NAMES[origin.side] : "");
  }
  return made;
}

/** A row of pictures for each step; or one row, if the fault needs no step. */
export async function picturesOf(
  counterexample: Counterexample,
  { frames, skipped, start, standsAlone, last, expected, wrong, names }: Explanation,
): Promise<Picture[][]> {
  const { position = [], repaired, otherStep, engine } = counterexample;
  if (counterexample.values) return [];
  const draw: typeof drawPicture = (name, caption, graph, marks) =>
    drawPicture(name, caption, graph, { names: names.get(graph), ...marks });
  if (frames.length === 0) {
    if (last && standsAlone) return [[await draw("after", "The graph", last, { wrong })]];
    const [first, second] =
      otherStep === undefined ? ["Loaded", "The engine's answer"] : ["Before", `After ${otherStep}`];
    return [[await draw("before", first, start, {}), ...(last ? [await draw("after", second, last, { wrong })] : [])]];
  }
  const rows: Picture[][] = [];
  for (const [i, { outcome, after }] of frames.entries()) {
    const prefix = frames.length > 1 ? `step-${skipped + i + 1}-` : "";
    const isLast = i === frames.length - 1;
    const marks = { made: madeBy(outcome), focus: outcome.replacement };
    const row = [
      await draw(`${prefix}before`, "Before", outcome.before, { region: outcome.region, focus: outcome.site }),
    ];
    if (after) {
      const own = !isLast ? marks : expected ? { focus: nodeAt(after, position) } : { ...marks, wrong };
      row.push(await draw(`${prefix}after`, isLast && repaired ? `After, under ${engine}` : "After", after, own));
    }
    if (isLast && expected)
      row.push(await draw("expected", "Expected", expected, { ...marks, focus: nodeAt(outcome.graph, position) }));
    if (isLast && repaired) {
      const own = { ...marks, mended: wrong?.node, names: last && names.get(last) };
      row.push(await draw("repaired", "After, under repaired", toFlat(repaired), own));
    }
    rows.push(row);
  }
  return rows;
}

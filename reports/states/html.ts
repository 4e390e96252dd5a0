/** Shown states on a page: their pictures, and the table of their dominators. The explorer uses these too. */
import { plural } from "../../support/text.js";
import { type Content, markup } from "../markup.js";
import { drawPicture, madeBy, type Picture } from "../pictures/pictures.js";
import { type DominatorRow, dominatorTable, NOTHING_TO_TELL, wrongDominators } from "./dominators.js";
import type { ShownState } from "./shown-run.js";
import type { EngineState } from "./text.js";

/** It marks what the last step made, what the step to the `next` state takes, and the first wrong dominator. */
export function pictureOf(name: string, caption: string, state: ShownState, next?: ShownState): Promise<Picture> {
  const { graph, names, outcome } = state;
  return drawPicture(name, caption, graph, {
    names,
    made: outcome && madeBy(outcome),
    region: next?.outcome?.region,
    wrong: wrongDominators(state, 1)[0],
    focus: outcome?.replacement ?? next?.outcome?.site ?? graph.root,
  });
}

interface TableOptions {
  /** Whether every node gets a row. */
  all?: boolean;
  /** The content of one more column, with its heading. */
  extra?: [heading: string, cell: (row: DominatorRow) => Content];
}

/** The engines must have the same structure. */
export function dominatorMarkup(group: readonly EngineState[], { all, extra }: TableOptions = {}): Content {
  const { rows, omitted } = dominatorTable(
    group.map(({ state }) => state),
    all,
  );
  if (rows.length === 0) return group[0].state.outcome && markup`<p>${NOTHING_TO_TELL}</p>`;
  const headings = [
    "node",
    ...group.map(({ engine }) => `${engine} stores`),
    "immediate",
    ...(extra ? [extra[0]] : []),
  ];
  const lines = rows.map((row) => {
    const stored = row.stored.map(({ standing, text }) => markup`<td class="${standing}">${text}</td>`);
    return markup`<tr><th scope="row">${row.name}</th>${stored}<td>${row.immediate}</td>${extra && markup`<td>${extra[1](row)}</td>`}</tr>\n`;
  });
  return markup`<div class="scroll"><table class="data dominators"><thead><tr>${headings.map((each) => markup`<th scope="col">${each}</th>`)}</tr></thead>
<tbody>${lines}</tbody></table></div>${omitted > 0 && markup`<small>And ${plural(omitted, "more node")}.</small>`}`;
}

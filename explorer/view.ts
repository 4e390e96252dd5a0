/** Puts a scene on the page. Users' text reaches the page only as a field's value, as text, or through `markup`. */
import { DominatorTree } from "../model/dominance.js";
import type { NodeId } from "../model/graph.js";
import type { Action } from "../model/step.js";
import { stepText } from "../reports/case-text.js";
import { type Address, writeAddress } from "../reports/explorer-address.js";
import { type Content, Markup, markup } from "../reports/markup.js";
import type { Picture } from "../reports/pictures/pictures.js";
import { type DominatorRow, nameIn, wrongDominators } from "../reports/states/dominators.js";
import { dominatorMarkup, pictureOf } from "../reports/states/html.js";
import { byStructure, type ShownState } from "../reports/states/shown-run.js";
import { MARKS } from "../reports/wording.js";
import { capitalised, grouped } from "../support/text.js";
import { POLICY, policyText } from "./engines.js";
import { EXAMPLES } from "./examples.js";
import { canSaveCase, stepLine } from "./exports.js";
import { actionsIn, type Move, movesAt } from "./moves.js";
import { type Column, isFaulty, type Scene, SIDES, type Side, stateOf } from "./scene.js";
import { element, FIELDS } from "./shell.js";

/** A scene, with the picture of each column that has a state, and the steps that can be taken there. */
export interface Drawn {
  scene: Scene;
  sides: Record<Side, { picture?: Picture; moves: Move[] }>;
  complaints: string[];
}

export async function draw(scene: Scene, address: Address): Promise<Drawn> {
  const { actions = [], complaints = [] } = scene.typed ? actionsIn(address.rules, scene.typed) : {};
  const { left, right } = scene.columns;
  return { scene, complaints, sides: { left: await drawSide(left, actions), right: await drawSide(right, actions) } };
}

async function drawSide(column: Column, actions: readonly Action[]): Promise<Drawn["sides"][Side]> {
  const state = stateOf(column);
  if (!state) return { moves: [] };
  const picture = await pictureOf("state", column.title, state, column.walk.states[column.index + 1]);
  const nodes = [...picture.svg.matchAll(/ data-node="(\d+)">/g)].map(([, n]): NodeId => Number(n));
  // The propositions say nothing of a step from a wrong state.
  return {
    picture,
    moves: isFaulty(column)
      ? []
      : movesAt(
          nodes.toSorted((a, b) => a - b),
          state,
          actions,
        ),
  };
}

function fill(id: string, content: Content): void {
  element(id).innerHTML = markup`${content}`.text;
}

/** A button that is not enabled keeps the focus, which one that is `disabled` would lose. */
function enable(id: string, isEnabled: boolean): void {
  element(id).setAttribute("aria-disabled", String(!isEnabled));
}

/** A field that has the text already is left alone, with its caret. */
export function showFields(address: Address): void {
  for (const id of [...FIELDS, ...SIDES]) {
    const [field, text] = [element<HTMLTextAreaElement>(id), id === "policy" ? policyText(address) : address[id]];
    if (field.value !== text && field !== document.activeElement) field.value = text;
  }
  const caseOf = (each: Address): string => writeAddress({ ...each, at: 0, left: "", right: "", policy: "" });
  const example = EXAMPLES.findIndex((each) => caseOf(each.address) === caseOf(address));
  element<HTMLSelectElement>("example").value = example < 0 ? "" : String(example);
  element("typed").hidden = address.file !== "";
  element("file").hidden = address.file === "";
  element("file-name").textContent = address.file;
}

/** The reason why there is no scene. Nothing of the last one stays, since that would pass for a verdict on this. */
export function showComplaint(reason: string): void {
  element("complaint").textContent = reason;
  for (const id of ["stage", "run", "by-hand", "file-note"]) element(id).hidden = true;
  fill("rule-complaints", "");
}

export function show(drawn: Drawn, address: Address): void {
  const { scene, complaints } = drawn;
  const focused = document.activeElement;
  const line = stepLine(scene, address);
  fill("complaint", obstaclesIn(scene));
  fill("rule-complaints", complaints.join("\n"));
  element("stage").hidden = false;
  showPlace(scene);
  showRuns(scene, address.file);
  element("file-note").hidden = address.text !== "";
  fill("hint", hintOn(drawn));
  for (const side of SIDES) showColumn(side, drawn, address);
  fill("dominators", tablesOf(scene));
  fill("line", line);
  element("line").hidden = element("by-hand").hidden = line === undefined;
  enable("copy", line !== undefined);
  enable("save-case", canSaveCase(scene));
  if (focused && !focused.isConnected)
    (document.getElementById(focused.id) ?? element("step")).focus({ preventScroll: true });
}

/** A step that no engine could take is told once. */
function obstaclesIn({ columns: { left, right } }: Scene): string {
  if (left.walk.obstacle === right.walk.obstacle) return left.walk.obstacle ?? "";
  return [left, right].flatMap(({ title, walk }) => (walk.obstacle ? `${title}: ${walk.obstacle}` : [])).join("\n");
}

function showPlace({ at, last, firstFault, columns, file }: Scene): void {
  Object.assign(element("position"), { max: last, value: at });
  for (const id of ["first", "back"]) enable(id, at > 0);
  enable("forward", at < last);
  enable("fault", firstFault !== undefined);
  fill("fault", file ? "First fault on the left" : "First fault");
  const outcome = stateOf(columns.left)?.outcome ?? (file ? undefined : stateOf(columns.right)?.outcome);
  const place = at === 0 ? "Start" : `${outcome ? "Step" : "State"} ${grouped(at)} of ${grouped(last)}`;
  const source = columns.left.walk.sources[at];
  fill("step", [
    markup`<b>${place}</b>`,
    outcome && markup`: <code>${stepText(outcome)}</code>`,
    !!source && markup` <span class="soft">· ${source}</span>`,
  ]);
}

function showRuns({ file }: Scene, name: string): void {
  const { runs = [], run } = file ?? {};
  fill(
    "run",
    runs.map((each, i) => markup`<option value="${i}"${each === run && markup` selected`}>${each.title}</option>`),
  );
  element("run").hidden = runs.length < 2 && run?.title === name;
}

function hintOn({ scene, sides }: Drawn): string {
  if (scene.file) return "The engine on the right takes each step from the state before it on the left.";
  if (SIDES.some((side) => sides[side].moves.length > 0)) return "Click a blue node to take a step there.";
  return SIDES.some((side) => isFaulty(scene.columns[side]))
    ? "An engine's run ends at its first fault."
    : "No step fits here. Add a rule, or go back.";
}

function showColumn(side: Side, { scene, sides }: Drawn, address: Address): void {
  const [column, { picture, moves }] = [scene.columns[side], sides[side]];
  const state = stateOf(column);
  const isRecorded = side === "left" && scene.file?.run.recorder !== undefined;
  fill(`${side}-recorder`, isRecorded && column.title);
  element(`${side}-recorder`).hidden = !isRecorded;
  element(side).hidden = isRecorded;
  if (!isRecorded && address[side] === POLICY) element<HTMLDetailsElement>("policy-editor").open = true;
  enable(`${side}-svg`, picture !== undefined);
  const isAtEnd = column.index >= column.walk.states.length - 1;
  fill(`${side}-state`, [
    state && picture ? stateMarkup(column, state, picture) : endMarkup(column),
    isAtEnd && column.walk.remarks.map((remark) => markup`<p>${sentenceOf(remark)}</p>`),
    moves.length > 0 && markup`<div class="bar moves">${moves.map(moveButton)}</div>`,
  ]);
  for (const n of new Set(moves.map(({ node }) => node))) {
    const node = element(`${side}-state`).querySelector(`.node[data-node="${n}"]`) as SVGElement;
    node.classList.add("movable");
    Object.assign(node, { tabIndex: 0, role: "button", ariaLabel: `Take a step at ${nameIn(state as ShownState, n)}` });
  }
}

/** A remark may begin with a file's name, which keeps its spelling. */
function sentenceOf(remark: string): string {
  const text = /^[a-z]+[ ,]/.test(remark) ? capitalised(remark) : remark;
  return text.endsWith(".") ? text : `${text}.`;
}

function moveButton({ node, title, text }: Move): Markup {
  return markup`<button data-at="${node}" data-step="${text}"><code>${title}</code></button>`;
}

function stateMarkup(column: Column, state: ShownState, { svg, notation, cropped }: Picture): Content {
  const [verdict, text] = isFaulty(column)
    ? (["refuted", column.walk.fault] as const)
    : (["holds", "each stored dominator is correct"] as const);
  return markup`<span class="verdict ${verdict}">${MARKS[verdict]} ${text}</span>
<div class="drawing" role="group" aria-label="${notation}. ${cropped}">${new Markup(svg)}</div><code>${notation}</code>
${wrongDominators(state).map(({ sentence }) => markup`<p class="sentence">${sentence}</p>`)}`;
}

function endMarkup({ walk: { states, fault } }: Column): Content {
  const where = states.length > 1 ? `at step ${grouped(states.length - 1)}` : "at the start";
  return (
    states.length > 0 && markup`<p>This run ended ${where}${fault !== undefined && `, with a fault: ${fault}`}.</p>`
  );
}

/** At the start of a typed case, every node has a row, in which what it stores can be changed. */
function tablesOf({ columns, typed, at }: Scene): Content {
  const states = SIDES.flatMap((side) => {
    const state = stateOf(columns[side]);
    return state ? [{ engine: columns[side].title, state }] : [];
  });
  if (!typed || at > 0)
    return byStructure(states).map((group) => dominatorMarkup(group, { all: !group[0].state.outcome }));
  const { start } = typed;
  const tree = new DominatorTree(start.graph);
  const chooser = ({ node, name }: DominatorRow): Content => {
    const options = tree
      .dominatorsOf(node)
      .map(
        (d) =>
          markup`<option value="${d}"${d === start.graph.doms[node] && markup` selected`}>${nameIn(start, d)}</option>`,
      );
    return (
      options.length > 1 &&
      markup`<select id="store-${node}" data-store="${node}" aria-label="What ${name} stores">${options}</select>`
    );
  };
  return states.length > 0 && dominatorMarkup(states, { all: true, extra: ["let it store", chooser] });
}

/**
 * The explorer: a page in which steps are taken on any graph. Its whole state is one `Address`. Each control makes a new
 * address, scene.ts runs the engines on it, and view.ts shows the result.
 */

import type { NodeId } from "../model/graph.js";
import type { SourceFile } from "../model/notation/syntax.js";
import { type Address, AT_FAULT, addressOf, BLANK, readAddress, writeAddress } from "../reports/explorer-address.js";
import { nameIn } from "../reports/states/dominators.js";
import type { ShownState } from "../reports/states/shown-run.js";
import { refuseIfLarge } from "../runner/explored/files.js";
import { textOf } from "../runner/files/text.js";
import { reasonOf } from "../support/errors.js";
import { isPolicy, POLICY, POLICY_FILE, policyText } from "./engines.js";
import { EXAMPLES, type Example, FAULT_EXAMPLES } from "./examples.js";
import { caseJson, download, presentText } from "./exports.js";
import { withStep, withStore } from "./moves.js";
import { isFaulty, itemsIn, type Scene, SIDES, type Side, sceneAt, stateOf } from "./scene.js";
import { element, FIELDS, SHELL } from "./shell.js";
import { type Drawn, draw, show, showComplaint, showFields } from "./view.js";

/** A link holds the text of a file of up to so many characters. */
const LINKED_TEXT = 30_000;
/** A field is read once it has not been typed in for so many milliseconds. */
const TYPING_PAUSE = 200;
/** Browsers refuse an address that changes as often as a held key repeats, so it waits for a pause too. */
const WRITING_PAUSE = 100;

/** The texts of the files that have been opened, by their names. */
const opened = new Map<string, string>();
const embedded: SourceFile | null = JSON.parse(element("opened").textContent ?? "null");

let address = BLANK;
let pendingWrite: ReturnType<typeof setTimeout> | undefined;
/** What is on the page, unless that is a complaint. */
let drawn: Drawn | undefined;

async function render(): Promise<void> {
  const wanted = address;
  showFields(wanted);
  document.body.ariaBusy = "true";
  const result = await sceneAt(wanted, wanted.text || opened.get(wanted.file))
    .then((scene) => draw(scene, wanted))
    .catch(reasonOf);
  // A later address may have been asked for meanwhile.
  if (wanted === address) present(result);
}

/** Shows a scene, or the reason why there is none. */
function present(result: Drawn | string): void {
  drawn = typeof result === "string" ? undefined : result;
  if (typeof result === "string") showComplaint(result);
  else show(result, address);
  document.body.ariaBusy = "false";
}

/** The browser's Back button undoes a change, but passes over typing and moving through the states. */
function go(next: Address, how: "pushState" | "replaceState" = "pushState"): void {
  address = next;
  const write = (): void => history[how](null, "", writeAddress(next));
  clearTimeout(pendingWrite);
  if (how === "pushState") write();
  else pendingWrite = setTimeout(write, WRITING_PAUSE);
  render();
}

/** An address that keeps the present engines and policy. */
function withEngines(other: Address): Address {
  return { ...other, left: address.left, right: address.right, policy: address.policy };
}

/** A fault needs `paper` on one side. The user's policy keeps its place. */
function addressOfExample(example: Example): Address {
  const next = withEngines(example.address);
  if (!FAULT_EXAMPLES.includes(example) || SIDES.some((side) => next[side] === "paper")) return next;
  return { ...next, [next.left === POLICY ? "right" : "left"]: "paper" };
}

function addressOfFile({ file, text }: SourceFile): Address {
  opened.set(file, text);
  return withEngines({ ...BLANK, file, text: text.length <= LINKED_TEXT ? text : "" });
}

async function openFile(file: File): Promise<void> {
  document.body.ariaBusy = "true";
  try {
    refuseIfLarge(file.name, file.size);
    const source = { file: file.name, text: textOf(new Uint8Array(await file.arrayBuffer()), file.name) };
    go(isPolicy(source) ? { ...address, policy: source.text, right: POLICY } : addressOfFile(source));
  } catch (error) {
    present(reasonOf(error));
  }
}

/** Has `act` called on a click, while there is a scene and the button is enabled. */
function onClick(id: string, act: (scene: Scene) => void): void {
  element(id).addEventListener("click", () => {
    if (drawn && element(id).ariaDisabled !== "true") act(drawn.scene);
  });
}

function onChange(id: string, act: (value: string, target: HTMLElement) => void): void {
  element(id).addEventListener("change", ({ target }) =>
    act((target as HTMLSelectElement).value, target as HTMLElement),
  );
}

function listenToCase(): void {
  let pause: ReturnType<typeof setTimeout> | undefined;
  for (const id of FIELDS) {
    element(id).addEventListener("input", () => {
      address = { ...address, [id]: element<HTMLTextAreaElement>(id).value };
      // An address without a policy stands for the first text of that field, which must not judge an empty one.
      if (id === "policy") address.policy ||= "\n";
      if (id === "steps") address.at = itemsIn(address.steps).length;
      if (id === "policy" && !SIDES.some((side) => address[side] === POLICY && !element(side).hidden))
        address.right = POLICY;
      document.body.ariaBusy = "true";
      clearTimeout(pause);
      pause = setTimeout(() => go(address, "replaceState"), TYPING_PAUSE);
    });
  }
  onChange("example", (index) => index !== "" && go(addressOfExample(EXAMPLES[Number(index)])));
  for (const side of SIDES) onChange(side, (engine) => go({ ...address, [side]: engine }));
  onChange("dominators", (dominator, { dataset }) => {
    const start = drawn?.scene.typed?.start;
    if (start) go(withStore(address, start, Number(dataset.store), Number(dominator)));
  });
}

function listenToFiles(): void {
  const chooser = element<HTMLInputElement>("chooser");
  element("open").addEventListener("click", () => chooser.click());
  onChange("chooser", () => {
    for (const file of chooser.files ?? []) openFile(file);
    // Otherwise the same file could not be opened again once it has changed.
    chooser.value = "";
  });
  onChange("run", (run) => go({ ...address, run: Number(run), at: AT_FAULT }));
  onClick("by-hand", (scene) => {
    const text = presentText(scene, address);
    if (text) go({ ...withEngines(addressOf(text)), left: scene.columns.left.engine ?? address.left });
  });
}

function listenToPlace(): void {
  const moveTo = (at: number): void => go({ ...address, at: Math.max(0, at) }, "replaceState");
  const moveBy = (steps: number, { at, last }: Scene): void => {
    // While a key is held down, the address may be ahead of the scene.
    const from = address.at === AT_FAULT ? at : Math.min(last, address.at);
    moveTo(Math.min(last, from + steps));
  };
  onClick("first", () => moveTo(0));
  onClick("back", (scene) => moveBy(-1, scene));
  onClick("forward", (scene) => moveBy(1, scene));
  onClick("fault", ({ firstFault = 0 }) => moveTo(firstFault));
  const position = element<HTMLInputElement>("position");
  position.addEventListener("input", () => moveTo(position.valueAsNumber));
  document.addEventListener("keydown", ({ key, target, altKey, ctrlKey, metaKey }) => {
    if (altKey || ctrlKey || metaKey || (target as Element).matches("textarea, select, input")) return;
    if (key === "ArrowLeft" || key === "ArrowRight") element(key === "ArrowLeft" ? "back" : "forward").click();
  });
}

function listenToColumn(side: Side): void {
  const pressed = ({ target }: Event): void => {
    const { node, step } = (target as Element).closest<HTMLElement>("[data-node], [data-step]")?.dataset ?? {};
    if (drawn && step !== undefined) go(withStep(address, drawn.scene.at, step));
    else if (drawn?.scene.typed && node !== undefined) pickNode(side, Number(node), drawn);
  };
  element(`${side}-state`).addEventListener("click", pressed);
  element(`${side}-state`).addEventListener("keydown", (event) => {
    if (!(event.target instanceof SVGElement) || !["Enter", " "].includes(event.key)) return;
    event.preventDefault();
    pressed(event);
  });
  onClick(`${side}-svg`, ({ at, columns }) => {
    const name = `${columns[side].title.match(/\w+/g)?.join("-")}-${at}.svg`;
    download(name, "image/svg+xml", drawn?.sides[side].picture?.svg ?? "");
  });
}

/** The one step that fits a node is taken at once. Of several, the user picks one among the buttons. */
function pickNode(side: Side, n: NodeId, { scene, sides }: Drawn): void {
  const column = scene.columns[side];
  const moves = sides[side].moves.filter(({ node }) => node === n);
  if (moves.length === 1) {
    go(withStep(address, scene.at, moves[0].text));
    return;
  }
  const buttons = [...element(`${side}-state`).querySelectorAll<HTMLElement>("[data-at]")];
  for (const button of buttons) button.classList.toggle("picked", button.dataset.at === String(n));
  buttons.find((button) => button.classList.contains("picked"))?.focus();
  const name = nameIn(stateOf(column) as ShownState, n);
  const reason = isFaulty(column)
    ? "No step is taken from a wrong state."
    : `No rule fits ${name}, and it cannot bubble.`;
  element("hint").textContent =
    moves.length > 0 ? `${moves.length} steps fit ${name}. Pick one under the picture.` : reason;
}

function listenToExports(): void {
  onClick("save-case", (scene) => download("case.json", "application/json", caseJson(scene) ?? ""));
  element("save-policy").addEventListener("click", () => download(POLICY_FILE, "text/plain", policyText(address)));
  onClick("copy", async () => {
    const line = element("line");
    getSelection()?.selectAllChildren(line);
    // If the browser refuses, the line is still selected for the user to copy.
    await navigator.clipboard?.writeText(line.textContent ?? "").catch(() => undefined);
  });
}

function readLocation(): void {
  const opening = embedded ? addressOfFile(embedded) : EXAMPLES[0].address;
  (document.activeElement as HTMLElement | null)?.blur();
  go(location.hash.length > 1 ? readAddress(location.hash) : opening, "replaceState");
}

document.body.insertAdjacentHTML("beforeend", SHELL.text);
listenToCase();
listenToFiles();
listenToPlace();
SIDES.forEach(listenToColumn);
listenToExports();
addEventListener("popstate", readLocation);
readLocation();

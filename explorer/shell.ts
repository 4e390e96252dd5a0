/** The parts of the page that stay: its fields, buttons and style. view.ts fills the rest. */
import { LEGEND } from "../reports/html/cases.js";
import { STYLE } from "../reports/html/style.js";
import { Markup, markup } from "../reports/markup.js";
import { ENGINES, titleOfEngine } from "./engines.js";
import { EXAMPLES, type Example, FAULT_EXAMPLES, PAPER_EXAMPLES } from "./examples.js";
import { SIDES, type Side } from "./scene.js";

/** The fields that are edited as text. Each has the id of its key in an address. */
export const FIELDS = ["graph", "stores", "rules", "steps", "policy"] as const;

export function element<Type extends HTMLElement = HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

function field(id: (typeof FIELDS)[number], label: string, help: string, rows: number, placeholder = ""): Markup {
  return markup`<label for="${id}">${label}</label><small id="${id}-help">${help}</small>
<textarea id="${id}" rows="${rows}" placeholder="${placeholder}" aria-describedby="${id}-help" spellcheck="false" autocapitalize="off" autocomplete="off"></textarea>`;
}

function exampleGroup(label: string, examples: readonly Example[]): Markup {
  return markup`<optgroup label="${label}">${examples.map((each) => markup`<option value="${EXAMPLES.indexOf(each)}">${each.title}</option>`)}</optgroup>`;
}

function column(side: Side): Markup {
  return markup`<figure id="${side}-column"><figcaption><span id="${side}-recorder"></span>
<select id="${side}" aria-label="The ${side} engine">${ENGINES.map((name) => markup`<option value="${name}">${titleOfEngine(name)}</option>`)}</select>
<button id="${side}-svg">Save SVG</button></figcaption><div id="${side}-state" class="state"></div></figure>`;
}

const OWN_STYLE = `
body { max-width: 84rem; padding-top: 1.2rem; }
[hidden] { display: none !important; }
h1 { font-size: 1.4rem; margin: 0; }
header p { color: var(--soft); max-width: none; margin: .2rem 0 .7rem; }
button, select, textarea { font: inherit; color: inherit; background: var(--page); border: 1px solid var(--dominator);
  border-radius: 6px; max-width: 100%; }
button, select { padding: .15rem .6rem; font-size: .9rem; cursor: pointer; }
button:hover { border-color: var(--path); }
button[aria-disabled="true"] { opacity: .45; cursor: default; border-color: var(--dominator); }
:focus-visible { outline: 2px solid var(--path); outline-offset: 1px; }
.bar { display: flex; flex-wrap: wrap; gap: .4rem; align-items: center; }
main { display: grid; grid-template-columns: 21rem minmax(0, 1fr); gap: 1rem 1.6rem; margin-top: 1rem; align-items: start; }
aside label, summary { display: block; margin-top: .7rem; font-weight: 600; color: var(--ink); }
aside label:first-child { margin-top: 0; } summary { display: list-item; }
main:has(#typed[hidden]) { grid-template-columns: minmax(0, 1fr); } #file-name { overflow-wrap: anywhere; }
textarea { display: block; width: 100%; margin-top: .2rem; padding: .3rem .5rem; resize: vertical;
  font: .88rem/1.4 ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace; }
#policy { white-space: pre; font-size: .78rem; }
.complaint { color: var(--refuted); white-space: pre-line; overflow-wrap: anywhere; } .complaint:empty { margin: 0; }
#position { flex: 1; min-width: 6rem; accent-color: var(--path); }
#step { margin: .6rem 0 0; font-size: 1.05rem; max-width: none; overflow-wrap: anywhere; }
#hint { margin: 0; font-size: .9rem; max-width: none; }
.pictures { grid-template-columns: repeat(auto-fit, minmax(min(17rem, 100%), 1fr)); }
figcaption { align-items: center; } figcaption span { font: inherit; white-space: normal; overflow-wrap: anywhere; }
figcaption select { margin-right: auto; font-weight: 600; min-width: 0; } figcaption button { font-weight: 400; flex: none; }
.state { display: flex; flex-direction: column; gap: .4rem; overflow-wrap: anywhere; }
.state p { margin: 0; } .state .sentence { font-size: .95rem; } .state .verdict { align-self: flex-start; }
.drawing .node { pointer-events: bounding-box; }
.drawing .movable { cursor: pointer; filter: drop-shadow(0 0 2.5px var(--path)); }
.drawing .movable text { fill: var(--path); font-weight: bold; }
.moves button { text-align: left; } .moves .picked { border-color: var(--path); box-shadow: 0 0 0 1px var(--path); }
.dominators select { padding-block: 0; }
#line { margin: .8rem 0 .4rem; max-height: 8rem; }
@media (min-width: 72rem) { main:has(#typed:not([hidden]) ~ [open]) { grid-template-columns: 30rem minmax(0, 1fr); } }
@media (max-width: 52rem) { main { grid-template-columns: minmax(0, 1fr); } }
`;

export const SHELL = markup`<style>${new Markup(STYLE + OWN_STYLE)}</style>
<header><h1>bubblecheck explorer</h1>
<p>Each node of a term graph stores a <i>dominator</i>: a node that every path from the root to it passes through. Take steps, and see whether two engines keep them right.</p>
<div class="bar"><select id="example" aria-label="Example"><option value="">Pick an example…</option>
${exampleGroup("From “Making Bubbling Practical”", PAPER_EXAMPLES)}${exampleGroup("The four faults of its algorithms as printed", FAULT_EXAMPLES)}</select>
<button id="open">Open a case, report, trace, program or policy…</button><input id="chooser" type="file" hidden></div></header>
<main><aside aria-label="The case">
<div id="typed">${[
  field("graph", "Graph", "As in Curry: “where” names a shared node.", 3, "f x x where x = A ? B"),
  field("rules", "Rules", "One a line. Click a node to apply one.", 3, "f x y = g y"),
  field("steps", "Steps", "Those taken so far: each a rule, or “bubble”.", 3),
  field("stores", "Stores", "What a node stores at the start, as in “s = p”, if not its immediate dominator.", 2),
]}</div>
<div id="file" class="bar" hidden><label for="run" id="file-name"></label><select id="run"></select>
<button id="by-hand">Edit this step by hand</button><small id="file-note">It is too long for a link, which holds only its name.</small></div>
<p id="rule-complaints" class="complaint" role="alert"></p>
<details id="policy-editor"><summary>Your policy</summary>
${field("policy", "Update rule", "Which dominator each node n stores after a step. Editing it runs it as an engine.", 16)}
<p><button id="save-policy">Save the policy</button></p></details>
</aside>
<section aria-label="The states"><p id="complaint" class="complaint" role="alert"></p><div id="stage">
<div class="bar"><button id="first">Start</button><button id="back" aria-keyshortcuts="ArrowLeft">← Back</button>
<input id="position" type="range" min="0" aria-label="State"><button id="forward" aria-keyshortcuts="ArrowRight">Forward →</button>
<button id="fault">First fault</button></div>
<p id="step" tabindex="-1" aria-live="polite"></p><p id="hint" class="soft" aria-live="polite"></p>
<div class="pictures">${SIDES.map(column)}</div>
<div id="dominators"></div>
<pre id="line" class="wrap"></pre>
<div class="bar"><button id="copy">Copy the step line</button><button id="save-case">Save the case as JSON</button></div>
${LEGEND}</div></section></main>`;

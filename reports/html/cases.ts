/** The counterexamples on the page. Steps are switched by radio buttons and CSS, so no script is needed. */

import { capitalised, grouped } from "../../support/text.js";
import { linesAround } from "../around.js";
import { caseLines, historyRows, stepRow } from "../case-text.js";
import { generatedModuleIn, moduleFileName, moduleIn } from "../curry-module.js";
import type { Explanation } from "../explanation.js";
import { type Content, Markup, markup } from "../markup.js";
import type { Picture } from "../pictures/pictures.js";
import { byHandCommand } from "../replay-command.js";
import type { Counterexample } from "../report.js";
import { doubtAbout, standingOf } from "../wording.js";

/** A counterexample with all that the page shows of it. */
export interface Exhibit {
  counterexample: Counterexample;
  isFlaky: boolean;
  /** Its files are named after this. */
  stem: string;
  heading: string;
  explanation: Explanation;
  pictures: Picture[][];
  json: string;
  replay: string | undefined;
}

const INLINE_JSON = 200_000;

export function picturePath(stem: string, { name }: Picture, extension: "svg" | "dot"): string {
  return `pictures/${stem}-${name}.${extension}`;
}

function icon(className: string, shapes: string, meaning: string): Markup {
  const svg = `<svg class="drawing" width="40" height="22" aria-hidden="true"><g class="${className}" fill="none">${shapes}</g></svg>`;
  return markup`<li>${new Markup(svg)}${meaning}</li>`;
}

const arrow = (line: string, fill: string): string =>
  `<path stroke="black" ${line} d="M1,11H30"/><polygon stroke="black" fill="${fill}" points="30,7 38,11 30,15"/>`;

export const LEGEND = markup`<ul class="legend" aria-label="Legend">${[
  icon("edge", arrow("", "black"), "argument, numbered if there are several"),
  icon("dominator", arrow('stroke-dasharray="5,2"', "none"), "stored dominator"),
  icon("region", '<polygon stroke="black" points="8,2 32,2 32,20 8,20"/>', "redex pattern, or region to be cloned"),
  icon(
    "made",
    '<rect stroke="black" x="6" y="1" width="28" height="20" rx="7"/><rect stroke="black" x="9" y="4" width="22" height="14" rx="5"/>',
    "new node",
  ),
  icon(
    "wrong",
    '<polygon stroke-width="2" points="7,7 14,2 26,2 33,7 33,15 26,20 14,20 7,15"/>',
    "node with a wrong dominator",
  ),
  icon("wrong", arrow('stroke-width="2.2" stroke-dasharray="5,2"', "none"), "✗ the wrong dominator"),
  icon("path", arrow('stroke-width="3.2"', "black"), "path that avoids it"),
]}</ul>`;

export function figure(stem: string, picture: Picture): Markup {
  const { caption, svg, notation, cropped } = picture;
  const links = markup`<a href="${picturePath(stem, picture, "svg")}">SVG</a> <a href="${picturePath(stem, picture, "dot")}">DOT</a>`;
  return markup`<figure><figcaption>${caption}<span>${links}</span></figcaption>
<div class="drawing" role="img" aria-label="${caption}: ${notation}. ${cropped}">${new Markup(svg)}</div><code>${notation}</code></figure>\n`;
}

/** `more` stands under the sentence. */
export function exhibitArticle(exhibit: Exhibit, more?: Content): Markup {
  const { counterexample, isFlaky, stem, heading, explanation, json } = exhibit;
  const module = moduleIn(counterexample);
  const { mark, word } = standingOf(counterexample, isFlaky);
  return markup`<article id="${stem}">
<h3>${capitalised(explanation.headline)}</h3>
<p><span class="verdict ${isFlaky ? "flaky" : "refuted"}">${mark} ${word}</span> ${heading}</p>
${module !== undefined && markup`<pre>${module}</pre>`}${generatedModuleIn(counterexample) !== undefined && markup`<p><a href="${moduleFileName(stem)}">${moduleFileName(stem)}</a></p>`}
${steps(exhibit)}
<p class="sentence">${explanation.sentence}${isFlaky && ` ${doubtAbout(counterexample)}`}</p>${more}
<dl>${facts(exhibit).map(([name, content]) => !!content && markup`<dt>${name}</dt><dd>${content}</dd>`)}</dl>
<details><summary>The case as JSON</summary><p><a href="${stem}.json">${stem}.json</a></p>${json.length <= INLINE_JSON && markup`<pre>${json}</pre>`}</details>
</article>\n`;
}

/** The pictures of each step, with a button for each if there are several. A case that was not drawn is told in text. */
function steps({ counterexample, stem, explanation, pictures }: Exhibit): Content {
  const frames = pictures.map((row, i) => {
    const [name, text] = explanation.frames[i] ? stepRow(explanation.frames[i].outcome) : [];
    const step = name === "rule" ? markup`<p>Rule: <code>${text}</code></p>` : name && markup`<p>Bubble ${text}.</p>`;
    return markup`<div class="frame">${step}<div class="pictures">${row.map((picture) => figure(stem, picture))}</div></div>`;
  });
  if (frames.length === 0)
    return !counterexample.values && markup`<pre>${caseLines(counterexample, explanation).join("\n")}</pre>`;
  if (frames.length === 1) return frames;
  const switched = frames.map((frame, i) => {
    const isLast = i === frames.length - 1;
    return markup`<input type="radio" name="${stem}" id="${stem}-step-${i + 1}"${isLast && markup` checked`}><label for="${stem}-step-${i + 1}">Step ${grouped(explanation.skipped + i + 1)}${isLast && " ✗"}</label>${frame}`;
  });
  return markup`<div class="stepper" role="radiogroup" aria-label="Steps">${switched}</div>`;
}

/** What is listed under the sentence. A fact without content is left out. */
function facts({ counterexample, explanation, replay }: Exhibit): [name: string, content: Content][] {
  const { blame, clause, stderr, found, confirmedBy, history, values, property } = counterexample;
  const byHand = byHandCommand(counterexample, explanation);
  const block = (lines: readonly string[] = []): Content => lines.length > 0 && markup`<pre>${lines.join("\n")}</pre>`;
  return [
    ["Extra", property === "values" && block(values?.extra)],
    ["Missing", property === "values" && block(values?.missing)],
    ["Around", block(linesAround(counterexample, explanation))],
    ["Earlier", history && markup`<pre class="wrap">${historyRows(history).map(([, line]) => `${line}\n`)}</pre>`],
    ["Start", explanation.loose.length > 0 && `${explanation.loose.join("; ")}.`],
    ["Clause", clause && markup`${clause.file}, line ${clause.line}: <code>${clause.text}</code>`],
    ["Cause", blame && markup`${blame.figure}: <code>${blame.line}</code><br>${blame.why}`],
    ["Repair", blame?.repair],
    ["Reach", blame?.reach],
    ["From", found.place],
    [values ? "Output" : "Stderr", stderr && block([stderr])],
    ["Confirmed", confirmedBy?.map((check) => CHECKS[check] ?? check).join("; ")],
    ["By hand", byHand && markup`<pre class="wrap">${byHand}</pre>`],
    ["Replay", replay && markup`<pre class="wrap">${replay}</pre>`],
  ];
}

const CHECKS: Record<string, string> = {
  witness: "by walking the graph",
  paths: "by enumerating its paths",
  z3: "by Z3",
  backtracking: "by backtracking",
  rules: "by a second evaluator, which tries each rule in turn",
};

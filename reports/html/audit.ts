/** The parts of the page that only an audit has. The answer and the faults come first. */

import { capitalised } from "../../support/text.js";
import { answersOf, claimsOutsideGrids, gridBounds, gridsOf, PROGRAM_CLAIMS } from "../audit.js";
import { addressOf, EXPLORER_FILE, writeAddress } from "../explorer-address.js";
import { type Content, type Markup, markup } from "../markup.js";
import { typedCaseOf } from "../replay-command.js";
import type { Claim, Report } from "../report.js";
import { engineText } from "../wording.js";
import { type Exhibit, exhibitArticle, LEGEND } from "./cases.js";
import { plotOf } from "./plots.js";
import { dataTable } from "./tables.js";
import { badge, caveats, claimList } from "./verdicts.js";

export type Section = [id: string, title: string, content: Content];

export const AUDIT_TITLE = "An audit of “Making Bubbling Practical”";

export function auditLead(report: Report, exhibits: readonly Exhibit[]): Markup {
  const faults = (kinds: readonly string[] = []): Markup[] =>
    exhibits
      .filter(({ counterexample }) => !counterexample.reading && kinds.includes(counterexample.kind))
      .map(({ stem, counterexample }, i) => markup`${i > 0 && "; "}<a href="#${stem}">${counterexample.title}</a>`);
  const answers = answersOf(report).map(
    (claim) => markup`<li>${badge(claim)}<div><b>${claim.title}</b> ${faults(claim.kinds)}</div></li>\n`,
  );
  return markup`<p>Sergio Antoy and Steven Libby (arXiv:1808.07990) store a dominator on each node of a term graph, so that bubbling needs only
local information. They sketch why rewriting and bubbling keep it correct, and ask for a formal proof. Here <code>paper</code> is their
algorithms as printed, with gaps filled in their favour. <code>repaired</code> has four small changes, and in <code>tight</code> a node with one parent also stores it.
To take steps on a graph of your own, open <a href="${EXPLORER_FILE}">the explorer</a>.</p>
<ul class="claims answers">${answers}</ul>${caveats(report)}`;
}

export function auditSections(report: Report, exhibits: readonly Exhibit[]): Section[] {
  const faults = exhibits.filter(({ counterexample }) => !counterexample.reading);
  const others = claimsOutsideGrids(report);
  const isOfZ3 = ({ id }: Claim): boolean => id.startsWith("proposition") || id === "z3";
  const ofPrograms = others.filter(({ id }) => PROGRAM_CLAIMS.includes(id));
  const rest = others.filter((claim) => !isOfZ3(claim) && !ofPrograms.includes(claim));
  return [
    ["counterexamples", "The faults", faults.length > 0 && [LEGEND, faults.map(linkedArticle)]],
    [
      "programs",
      "In programs",
      ofPrograms.length > 0 && [
        markup`<p>These are the same faults, and no further claims of the paper's.</p>`,
        claimList(report, ofPrograms),
      ],
    ],
    ["costs", "Costs", !!report.measurements?.length && costs(report)],
    [
      "verdicts",
      "Readings and starts",
      [GLOSSARY, grids(report), exhibits.filter((each) => !faults.includes(each)).map(linkedArticle)],
    ],
    ["definitions", "Definitions and examples", rest.length > 0 && claimList(report, rest)],
    ["z3", "With Z3", others.some(isOfZ3) && claimList(report, others.filter(isOfZ3))],
  ];
}

/** A counterexample, with a link that opens it in the explorer beside `repaired`. */
function linkedArticle(exhibit: Exhibit): Markup {
  const { engine = "paper", reading } = exhibit.counterexample;
  const typed = typedCaseOf(exhibit.counterexample, exhibit.explanation);
  const left = reading ? `${engine} ${reading}` : engine;
  const address = typed && writeAddress({ ...addressOf(typed), left, right: "repaired" });
  return exhibitArticle(
    exhibit,
    address && markup`<p><a href="${EXPLORER_FILE}${address}">Try this case in the explorer</a></p>`,
  );
}

const GLOSSARY = markup`<p>A <b>correct</b> start stores any proper dominator on each node, which is the propositions' own hypothesis.
A <b>nested</b> one also has, for each edge u → v, D(v) equal to u or above u in the tree D. An <b>immediate</b> one stores the closest dominators.</p>
<p>Under the reading "unshared", a pattern node counts as erased if it has no edge from outside the pattern.
Under "adjusted", a shared alternative's dominator is "adjusted as needed", and not set by "replace".</p>`;

function grids(report: Report): Markup[] {
  return gridsOf(report).map(
    ({ title, starts, rows }) => markup`<h3>${title}</h3>
<table class="grid"><thead><tr><th scope="col">engine</th>${starts.map((start) => markup`<th scope="col">${start} starts</th>`)}</tr></thead>
<tbody>${rows.map((row) => markup`<tr><th scope="row">${engineText(row[0])}</th>${row.map((claim) => markup`<td>${badge(claim)}</td>`)}</tr>\n`)}</tbody></table>
<small>Searched: ${gridBounds(rows)}.</small>\n`,
  );
}

const EXACTNESS =
  "on an acyclic graph a bubbling step of repaired keeps dominators immediate, so there precision is lost only in rewriting. " +
  "Some loss is the price of locality: a rewrite that touches two nodes can change the immediate dominator of any number of others. " +
  "Both are theorems of proof/Theorems.v, which Coq checks and this audit does not";

function costs({ measurements = [] }: Report): Content {
  const row = (name: string, text?: string): Content =>
    !!text && markup`<dt>${name}</dt><dd>${capitalised(text)}.</dd>`;
  const each = measurements.map((measurement) => {
    const { id, title, paper, finding, ours, method, columns, rows, plot } = measurement;
    const proved = row("Proved", id === "precision" ? EXACTNESS : undefined);
    return markup`<h3>${title}</h3><dl>${[row("The paper", paper), row("Measured", finding), proved, row("Ours", ours)]}</dl>
<details><summary>Method and figures</summary><p><small>${method}</small></p>
<div class="beside">${plot && plotOf(measurement, plot)}${dataTable(columns, rows)}</div></details>\n`;
  });
  return [
    markup`<p>The paper estimates its costs, and leaves them to an implementation. So these get no verdict.</p>`,
    each,
  ];
}

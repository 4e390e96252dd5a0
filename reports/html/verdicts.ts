/** The top of the page: each claim's verdict with its bounds. */
import { claimsOutsideGrids, gridBounds, gridsOf, MARKS, notesOf, subjectOf, verdictText } from "../labels.js";
import { type Markup, markup } from "../markup.js";
import type { Claim, Report } from "../report.js";

function badge(claim: Claim): Markup {
  const text = claim.verdict === "holds" && !claim.nodes ? "holds on these cases" : verdictText(claim);
  return markup`<span class="verdict ${claim.verdict}">${MARKS[claim.verdict]} ${text}</span>`;
}

function claimList(report: Report, claims: readonly Claim[]): Markup {
  const items = claims.map((claim) => {
    const subject =
      !report.engine && claim.engine && markup` <span class="soft">for <code>${claim.engine}</code></span>`;
    const detail =
      claim.detail ??
      claim.kinds?.map((kind) => report.counterexamples.find((c) => c.kind === kind)?.title ?? kind).join("; ");
    return markup`<li>${badge(claim)}<div><b>${claim.title}</b>${subject}${!!detail && markup`<div>${detail}</div>`}<small>${claim.bounds}</small></div></li>\n`;
  });
  return markup`<ul class="claims">${items}</ul>`;
}

const GROUPS: [string, (claim: Claim) => boolean][] = [
  ["With Z3", ({ method, id }) => method === "symbolic" || method === "proof" || id === "z3"],
  [
    "Definitions and examples",
    ({ method, id }) => method === "search" || method === "example" || id === "definitions" || id === "examples",
  ],
  ["Claims about cost", ({ method, id }) => method === "measurement" || id === "costs"],
];

export function verdictsSection(report: Report): Markup {
  const grids = gridsOf(report).map(
    ({ title, starts, rows }) => markup`<h3>${title}</h3>
<table class="grid"><thead><tr><th scope="col">engine</th>${starts.map((start) => markup`<th scope="col">${start} starts</th>`)}</tr></thead>
<tbody>${rows.map((row) => markup`<tr><th scope="row">${subjectOf(row[0])}</th>${row.map((claim) => markup`<td>${badge(claim)}</td>`)}</tr>\n`)}</tbody></table>
<small>Searched: ${gridBounds(rows)}.</small>\n`,
  );
  const others = claimsOutsideGrids(report);
  const glossary = markup`<p><small>A <b>correct</b> start stores any proper dominator on each node, which is the propositions' own hypothesis.
A <b>nested</b> one also has, for each edge u → v, D(v) equal to u or above u in the tree D. An <b>immediate</b> one stores the closest dominators.
Under the reading "unshared", a pattern node counts as erased if it has no edge from outside the pattern.
Under "adjusted", a shared alternative's dominator is "adjusted as needed", and not set by "replace".</small></p>`;
  const lists =
    grids.length > 0
      ? [
          glossary,
          GROUPS.map(
            ([title, belongs]) =>
              others.some(belongs) && markup`<h3>${title}</h3>${claimList(report, others.filter(belongs))}`,
          ),
        ]
      : claimList(report, others);
  return markup`${grids}${lists}
${report.problems.length > 0 && markup`<h3>Not finished</h3><pre class="wrap">${report.problems.join("\n")}</pre>`}
${report.unchecked?.map((cases) => markup`<p>Not checked: ${cases}.</p>`)}
${notesOf(report).map((note) => markup`<p>Note: ${note}.</p>`)}`;
}

/** Each claim's verdict with its bounds. */

import { type Markup, markup } from "../markup.js";
import type { Claim, Report } from "../report.js";
import { MARKS, notesOf, verdictText } from "../wording.js";

export function badge(claim: Claim): Markup {
  const text = verdictText(claim, "holds on these cases");
  return markup`<span class="verdict ${claim.verdict}">${MARKS[claim.verdict]} ${text}</span>`;
}

export function claimList(report: Report, claims: readonly Claim[]): Markup {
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

/** What kept the work from finishing, what it left out, and any remarks. */
export function caveats(report: Report): Markup {
  return markup`${report.problems.length > 0 && markup`<h3>Not finished</h3><pre class="wrap">${report.problems.join("\n")}</pre>`}
${report.unchecked?.map((cases) => markup`<p>Not checked: ${cases}.</p>`)}
${notesOf(report).map((note) => markup`<p>Note: ${note}.</p>`)}`;
}

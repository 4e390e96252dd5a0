import { grouped } from "../../support/text.js";
import { type Markup, markup } from "../markup.js";

/** Numbers to the right, and the first column as the rows' names. */
export function dataTable(columns: readonly string[], rows: readonly (readonly (string | number)[])[]): Markup {
  const classOf = (i: number): string => (typeof rows[0]?.[i] === "number" ? "number" : "text");
  const cell = (value: string | number, i: number): Markup =>
    i === 0
      ? markup`<th scope="row" class="${classOf(i)}">${grouped(value)}</th>`
      : markup`<td class="${classOf(i)}">${grouped(value)}</td>`;
  return markup`<div class="scroll"><table class="data">
<thead><tr>${columns.map((name, i) => markup`<th scope="col" class="${classOf(i)}">${name}</th>`)}</tr></thead>
<tbody>${rows.map((row) => markup`<tr>${row.map(cell)}</tr>\n`)}</tbody></table></div>`;
}

/** Small plots of measurements. Series differ in dash or in order as well as in colour, and the table stands beside. */
import { grouped } from "../../support/text.js";
import { type Markup, markup } from "../markup.js";
import type { Measurement } from "../report.js";

type Plot = NonNullable<Measurement["plot"]>;

const DASHES = ["", "7,3", "2,3", "10,3,2,3", "4,7"];
const WIDTH = 480;

/** Where a value falls between 0 and 1, and the ticks to draw. It is logarithmic if the values span a wide range. */
function scaleOf(values: readonly number[]): { at(value: number): number; ticks: number[]; isLog: boolean } {
  const [least, most] = [Math.max(1, Math.min(...values)), Math.max(1, ...values)];
  if (most / least > 100) {
    const [low, high] = [Math.floor(Math.log10(least)), Math.log10(most)];
    const ticks = Array.from({ length: Math.floor(high) - low + 1 }, (_, i) => 10 ** (low + i));
    return { at: (value) => (Math.log10(Math.max(1, value)) - low) / (high - low), ticks, isLog: true };
  }
  const power = 10 ** Math.floor(Math.log10(most / 2));
  const step = most / power > 8 ? power * 2 : power;
  const ticks = Array.from({ length: Math.ceil(most / step) + 1 }, (_, i) => Number((i * step).toPrecision(3)));
  return { at: (value) => value / ticks[ticks.length - 1], ticks, isLog: false };
}

export function plotOf({ columns, rows, title }: Measurement, plot: Plot): Markup {
  const { body, height, isLog } = (plot.style === "lines" ? lines : bars)(rows, plot.series);
  const keys = plot.series.map((column, s) => {
    const key =
      plot.style === "lines" ? markup`stroke-width="2.5" stroke-dasharray="${DASHES[s]}"` : markup`stroke-width="8"`;
    return markup`<li><svg width="30" height="10" aria-hidden="true"><path d="M0,5H30" stroke="var(--s${s})" ${key}/></svg>${columns[column]}</li>`;
  });
  const axes = `${plot.unit}${plot.style === "lines" ? `, by ${columns[0]}` : ""}${isLog ? " (log scale)" : ""}`;
  return markup`<figure class="plot" style="width:${WIDTH}px"><figcaption>${axes}</figcaption>
<svg viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" role="img" aria-label="${title}: ${axes}">${body}</svg>
${keys.length > 1 && markup`<ul class="legend">${keys}</ul>`}</figure>`;
}

interface Drawn {
  body: Markup;
  height: number;
  isLog: boolean;
}

const round = (value: number): number => Math.round(value * 10) / 10;

function lines(rows: Measurement["rows"], series: readonly number[]): Drawn {
  const [left, right, top, bottom] = [56, WIDTH - 28, 12, 240];
  const xs = scaleOf(rows.map((row) => Number(row[0])));
  const ys = scaleOf(rows.flatMap((row) => series.map((column) => Number(row[column]))));
  const x = (value: number): number => round(left + xs.at(value) * (right - left));
  const y = (value: number): number => round(bottom - ys.at(value) * (bottom - top));
  const body = markup`${[
    ys.ticks.map(
      (t) =>
        markup`<path class="rule" d="M${left},${y(t)}H${right}"/><text x="${left - 6}" y="${y(t) + 4}" text-anchor="end">${grouped(t)}</text>`,
    ),
    xs.ticks.map((t) => markup`<text x="${x(t)}" y="${bottom + 18}" text-anchor="middle">${grouped(t)}</text>`),
    series.map((column, s) => {
      const points = rows.map((row) => `${x(Number(row[0]))},${y(Number(row[column]))}`).join(" ");
      return markup`<polyline points="${points}" fill="none" stroke="var(--s${s})" stroke-width="2.5" stroke-dasharray="${DASHES[s]}"/>`;
    }),
  ]}`;
  return { body, height: bottom + 26, isLog: ys.isLog };
}

function bars(rows: Measurement["rows"], series: readonly number[]): Drawn {
  const [left, right] = [76, WIDTH - 24];
  const thickness = series.length > 2 ? 5 : 14 / series.length;
  const pitch = series.length * thickness + 8;
  const bottom = rows.length * pitch + 4;
  const xs = scaleOf(rows.flatMap((row) => series.map((column) => Number(row[column]))));
  const x = (value: number): number => round(left + xs.at(value) * (right - left));
  const body = markup`${[
    xs.ticks.map(
      (t) =>
        markup`<path class="rule" d="M${x(t)},0V${bottom}"/><text x="${x(t)}" y="${bottom + 16}" text-anchor="middle">${grouped(t)}</text>`,
    ),
    rows.map((row, r) => [
      markup`<text x="${left - 6}" y="${r * pitch + pitch / 2 + 4}" text-anchor="end">${row[0]}</text>`,
      series.map((column, s) => {
        const width = round(x(Number(row[column])) - left);
        return markup`<rect x="${left}" y="${r * pitch + 4 + s * thickness}" width="${width}" height="${thickness - 1}" fill="var(--s${s})"/>`;
      }),
    ]),
  ]}`;
  return { body, height: bottom + 22, isLog: xs.isLog };
}

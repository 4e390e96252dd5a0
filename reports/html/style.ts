/** The page's style. Pictures are recoloured through their classes, so that they follow a dark theme too. */
export const STYLE = `
:root { color-scheme: light dark; --ink: #1d2127; --soft: #59616c; --line: #d8dce1; --page: #fff; --panel: #f6f7f9;
  --proved: #5b35b5; --holds: #1a7f37; --refuted: #c4281c; --inconclusive: #8a5a00; --path: #0b5cc4; --region: #fbe3a3;
  --dominator: #8a8f98; --s0: #0b5cc4; --s1: #d9730d; --s2: #1a7f37; --s3: #a43fa8; --s4: #59616c; }
@media (prefers-color-scheme: dark) { :root { --ink: #e4e7eb; --soft: #a0a8b3; --line: #383e47; --page: #14171b;
  --panel: #1d2127; --proved: #b79cff; --holds: #56c271; --refuted: #ff7b6e; --inconclusive: #e5b447; --path: #6cb0ff;
  --region: #5c4a14; --dominator: #8d95a0; --s0: #6cb0ff; --s1: #f5a04c; --s2: #56c271; --s3: #dd8be0; --s4: #a0a8b3; } }
* { box-sizing: border-box; }
body { margin: 0 auto; padding: 2rem 1.1rem 4rem; max-width: 68rem; background: var(--page); color: var(--ink);
  font: 16px/1.5 system-ui, -apple-system, "Segoe UI", Helvetica, Arial, sans-serif; overflow-wrap: break-word; }
h1 { font-size: 1.75rem; line-height: 1.2; margin: 0 0 .5rem; }
h2 { font-size: 1.3rem; margin: 2.8rem 0 .8rem; padding-bottom: .3rem; border-bottom: 1px solid var(--line); }
h3 { font-size: 1.08rem; margin: 1.6rem 0 .4rem; }
p { margin: .5rem 0; max-width: 52rem; }
a { color: var(--path); }
nav a { margin-right: 1rem; white-space: nowrap; }
code, pre { font: .9em/1.45 ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace; }
pre { margin: .5rem 0; padding: .6rem .8rem; background: var(--panel); border-radius: 6px; overflow: auto; max-height: 26rem; }
pre.wrap { white-space: pre-wrap; overflow-wrap: anywhere; }
summary { cursor: pointer; color: var(--soft); }
.soft, small, footer { color: var(--soft); }
small { display: block; font-size: .85rem; }
footer { margin-top: 3rem; font-size: .85rem; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; margin: .5rem 0; }
th, td { padding: .35rem 1rem .35rem 0; text-align: left; vertical-align: top; border-bottom: 1px solid var(--line); }
thead th { color: var(--soft); font-weight: 500; font-size: .85rem; vertical-align: bottom; }
tbody th { font-weight: 500; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
table.data { font-size: .9rem; } table.data td, table.data tbody th { padding-block: .15rem; }
.dominators .wrong { color: var(--refuted); font-weight: 600; } .dominators .loose { color: var(--inconclusive); }
table.grid { width: 100%; table-layout: fixed; }
.claims { list-style: none; padding: 0; margin: 0; }
.claims li { display: grid; grid-template-columns: 14rem minmax(0, 1fr); gap: .2rem 1rem; padding: .55rem 0;
  border-bottom: 1px solid var(--line); align-items: start; justify-items: start; }
.answers { margin: .8rem 0; } .answers li { padding: .25rem 0; }
.claims li > div { max-width: 100%; }
.verdict { display: inline-block; padding: .05rem .55rem; border: 1.5px solid; border-radius: 1rem; font-size: .86rem; font-weight: 600; }
.verdict.proved { background: var(--proved); border-color: var(--proved); color: var(--page); border-radius: 3px; }
.verdict.holds { color: var(--holds); }
.verdict.refuted { color: var(--refuted); border-radius: 3px; background: color-mix(in srgb, var(--refuted) 10%, transparent); }
.verdict.inconclusive, .verdict.flaky { color: var(--inconclusive); border-style: dashed; }
article { margin: 1.4rem 0; padding: .2rem 1.2rem 1rem; border: 1px solid var(--line); border-radius: 10px; }
article h3 { margin-top: 1rem; font-size: 1.15rem; }
.sentence { font-size: 1.05rem; border-left: 3px solid var(--refuted); padding-left: .7rem; white-space: pre-line; }
.pictures { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(14rem, 100%), 1fr)); gap: .8rem; margin: .7rem 0; }
figure { margin: 0; min-width: 0; }
.pictures figure { display: flex; flex-direction: column; gap: .4rem; padding: .6rem .8rem; background: var(--panel); border-radius: 8px; }
figcaption { display: flex; justify-content: space-between; gap: .5rem; font-weight: 600; font-size: .9rem; }
figcaption span { font-weight: 400; font-size: .8rem; white-space: nowrap; }
.drawing { flex: 1; text-align: center; }
svg { max-width: 100%; height: auto; }
.pictures code { text-align: center; }
.drawing .graph > polygon { fill: none; }
.drawing text { fill: var(--ink); }
.drawing [stroke="black"] { stroke: var(--ink); } .drawing polygon[fill="black"] { fill: var(--ink); }
.drawing .edge text { fill: var(--soft); }
.drawing .region polygon { fill: var(--region); }
.drawing .dominator :is(path, polygon) { stroke: var(--dominator); }
.drawing .path :is(path, polygon) { stroke: var(--path); } .drawing .path polygon { fill: var(--path); }
.drawing .wrong :is(path, polygon) { stroke: var(--refuted); } .drawing .wrong text { fill: var(--refuted); }
.drawing .mended :is(path, polygon) { stroke: var(--holds); } .drawing .mended text { fill: var(--holds); }
.legend { display: flex; flex-wrap: wrap; gap: .3rem 1.4rem; list-style: none; padding: 0; font-size: .88rem; }
.legend li { display: flex; align-items: center; gap: .4rem; } .legend svg { flex: none; }
dl { display: grid; grid-template-columns: 6rem minmax(0, 1fr); gap: .4rem .8rem; margin: .8rem 0; }
dt { color: var(--soft); } dd { margin: 0; } dd pre { margin: 0; }
.stepper { display: flex; flex-wrap: wrap; gap: .4rem; position: relative; }
.stepper > input { position: absolute; opacity: 0; }
.stepper > label { padding: .15rem .7rem; border: 1px solid var(--line); border-radius: 6px; cursor: pointer; }
.stepper > input:checked + label { background: var(--ink); color: var(--page); }
.stepper > input:focus-visible + label { outline: 2px solid var(--path); }
.stepper > .frame { display: none; order: 1; width: 100%; }
.stepper > input:checked + label + .frame { display: block; }
.beside { display: flex; flex-wrap: wrap; gap: 0 3rem; align-items: flex-start; } .beside > * { min-width: 0; }
.plot { margin: .8rem 0; } .plot text { fill: var(--soft); font-size: 12px; } .plot .rule { stroke: var(--line); }
@media (max-width: 40rem) { .claims li, dl { grid-template-columns: minmax(0, 1fr); } article { padding-inline: .7rem; }
  table.grid { font-size: .82rem; } table.grid :is(th, td) { padding-right: .25rem; }
  table.grid .verdict { font-size: .72rem; padding: .05rem .3rem; border-radius: .6rem; } table.grid .refuted { border-radius: 3px; } }
@media print { .stepper > .frame { display: block; } article { break-inside: avoid; } }
`;

/** The report as one page that needs no script and no network. */
import { plural } from "../../support/text.js";
import { SHORTFALLS } from "../coverage.js";
import { type Content, Markup, markup } from "../markup.js";
import { precisionText } from "../precision.js";
import type { Report } from "../report.js";
import { headlineOf, overallText, situationsPlace, splitSituations } from "../wording.js";
import { AUDIT_TITLE, auditLead, auditSections, type Section } from "./audit.js";
import { type Exhibit, exhibitArticle, LEGEND } from "./cases.js";
import { type DrawnState, statesSection } from "./states.js";
import { STYLE } from "./style.js";
import { dataTable } from "./tables.js";
import { caveats, claimList } from "./verdicts.js";

export function formatPage(report: Report, exhibits: readonly Exhibit[], states: readonly DrawnState[][]): string {
  const isAudit = report.command === "audit";
  const all: Section[] = [
    ...(isAudit ? auditSections(report, exhibits) : plainSections(report, exhibits, states)),
    ["searched", "What was searched", searchSection(report)],
    ["lemmas", "The proof for all sizes", !!report.obligations?.length && lemmasSection(report)],
  ];
  const sections = all.filter(([, , content]) => content);
  const options = Object.entries(report.options).map(([name, value]) => `${name} ${value}`);
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="generator" content="bubblecheck ${report.version}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${headlineOf(report)}: ${overallText(report)}</title>
<style>${new Markup(STYLE)}</style></head>
<body><header><h1>${isAudit ? AUDIT_TITLE : headlineOf(report)}</h1>
${isAudit && auditLead(report, exhibits)}
${sections.length > 1 && markup`<nav>${sections.map(([id, title]) => markup`<a href="#${id}">${title}</a> `)}</nav>`}</header>
<main>${sections.map(([id, title, content]) => markup`<section id="${id}"><h2>${title}</h2>\n${content}</section>\n`)}</main>
<footer>Made by bubblecheck ${report.version} ${report.command}${options.length > 0 && `, with ${options.join(", ")}`}. The data is in <a href="report.json">report.json</a>.</footer>
</body></html>
`.text;
}

function plainSections(report: Report, exhibits: readonly Exhibit[], states: readonly DrawnState[][]): Section[] {
  return [
    ["verdicts", "Verdicts", [claimList(report, report.claims), caveats(report)]],
    ["values", "Values", report.values && markup`<pre>${report.values.join("\n") || "(none)"}</pre>`],
    ["states", "States", statesSection(states)],
    [
      "counterexamples",
      "Counterexamples",
      exhibits.length > 0 && [
        states.length === 0 && exhibits.some(({ pictures }) => pictures.length > 0) && LEGEND,
        exhibits.map((exhibit) => exhibitArticle(exhibit)),
      ],
    ],
  ];
}

function searchSection(report: Report): Content {
  const { exhaustive, featureSteps = {}, random, reach = [], replayed, programs, generated, precision } = report;
  const { reached, missed } = splitSituations(report);
  if (report.engineRuns || (reached.length === 0 && exhaustive.length === 0 && !precision)) return false;
  const others = [
    exhaustive.length > 0 &&
      report.problems.length > 0 &&
      "The search was not finished, so some of these graphs and start states may have had no step taken.",
    ...Object.entries(featureSteps).map(([feature, steps]) => `${plural(steps, "more step")} for ${feature}.`),
    random.runs > 0 &&
      `${plural(random.runs, "random run")}, with ${plural(random.steps, "step")}, from seed ${report.seed}.`,
    replayed.cases > 0 &&
      `${plural(replayed.cases, report.command === "verify" ? "recorded graph" : "saved case")}, with ${plural(replayed.steps, "step")}.`,
    programs.runs > 0 && `${plural(programs.runs, "program")}, with ${plural(programs.steps, "step")}.`,
    !!generated && `${plural(generated.goals, "generated goal")}, from seed ${report.seed}.`,
    !!precision && `${precisionText(precision)}.`,
    report.command === "audit" && "These are the counts for paper from the most general start.",
  ];
  const sizes = exhaustive.map(({ nodes, graphs, states, steps }) => [nodes, graphs, states, steps]);
  return markup`<div class="beside"><div><h3>Cases</h3>
${sizes.length > 0 && dataTable(["nodes", "graphs", "start states", "steps"], sizes)}${others.map((line) => line && markup`<p>${line}</p>`)}
${
  reach.length > 0 &&
  dataTable(
    ["profile", "reached", "steps", "stopped short by"],
    reach.map(({ dimension, reached, steps, stopped }) => [
      dimension,
      reached,
      steps,
      stopped ? SHORTFALLS[stopped] : "",
    ]),
  )
}</div>
<div><h3>Situations reached${situationsPlace(report)}</h3>${dataTable(["situation", "steps"], [...reached, ...missed.map((name) => [`${name} (not reached)`, 0])])}</div></div>`;
}

function lemmasSection({ obligations = [] }: Report): Content {
  const rows = obligations.map(({ name, statement, status }) => [name, statement, status]);
  return markup`<p>Each lemma is a question to Z3 over a sort of nodes about which nothing is assumed. It is proved when its denial is <code>unsat</code>.</p>
${dataTable(["lemma", "statement", "Z3"], rows)}`;
}

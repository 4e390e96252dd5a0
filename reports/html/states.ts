/** The states of `step` on the page: for each step, a picture for each engine, and their dominators side by side. */
import { numbered } from "../../support/text.js";
import { stepText } from "../case-text.js";
import { type Content, markup } from "../markup.js";
import type { Picture } from "../pictures/pictures.js";
import type { EngineRun } from "../report.js";
import { wrongDominators } from "../states/dominators.js";
import { dominatorMarkup, pictureOf } from "../states/html.js";
import { byStructure } from "../states/shown-run.js";
import { type EngineState, statesByStep } from "../states/text.js";
import { figure, LEGEND } from "./cases.js";

export interface DrawnState extends EngineState {
  /** The files of the picture are named after this. */
  stem: string;
  picture: Picture;
}

/** For the start and for each step: the states of the engines that got so far. */
export async function drawStates(runs: readonly EngineRun[]): Promise<DrawnState[][]> {
  const fileName = (text: string): string => text.toLowerCase().match(/\w+/g)?.join("-").slice(0, 60) ?? "engine";
  const stems = numbered(runs.map(({ engine }) => fileName(engine))).map((stem) => stem.replace(/ \((\d+)\)/, ".$1"));
  const byStep = statesByStep(runs);
  const draw = async ({ engine, state }: EngineState, i: number): Promise<DrawnState> => {
    const next = byStep[i + 1]?.find((later) => later.engine === engine)?.state;
    const picture = await pictureOf(i === 0 ? "start" : `step-${i}`, engine, state, next);
    return { engine, state, picture, stem: stems[runs.findIndex((run) => run.engine === engine)] };
  };
  return Promise.all(byStep.map((states, i) => Promise.all(states.map((each) => draw(each, i)))));
}

export function statesSection(byStep: readonly DrawnState[][]): Content {
  const articles = byStep.flatMap((states, i) =>
    byStructure(states).map((group) => {
      const { outcome } = group[0].state;
      const sentences = group.flatMap(({ engine, state }) =>
        wrongDominators(state).map(({ sentence }) => markup`<p class="sentence">${engine}: ${sentence}</p>`),
      );
      return markup`<article><h3>${outcome ? markup`Step ${i}: <code>${stepText(outcome)}</code>` : "Start"}</h3>
<div class="pictures">${group.map(({ stem, picture }) => figure(stem, picture))}</div>${sentences}${dominatorMarkup(group)}</article>\n`;
    }),
  );
  return articles.length > 0 && [LEGEND, articles];
}

// Long work lets the event loop run, which is how a time-out or a signal reaches it. A clock that leaps makes each turn slow.
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { runVerify } from "../../../commands/verify.js";
import { check, parseGraph, parseRule } from "../../../index.js";
import { stopSignal } from "../../../runner/jobs/signals.js";
import { switchable } from "../../engines/switchable.js";
import { watched } from "../../engines/watched.js";
import { workspace } from "../../helpers/workspace.js";

const { write } = workspace();

beforeEach(() => {
  let now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => (now += 1000));
});
afterEach(() => vi.restoreAllMocks());

/** `turn` is called for each piece of work. At the fifth a stop is sent, as a signal would be: through the event loop. */
function stopAtFifth() {
  const stop = new AbortController();
  const counter = { turns: 0, signal: stop.signal };
  counter.turn = () => void (++counter.turns === 5 && setImmediate(() => stop.abort()));
  return counter;
}

test("verify stops within a line, though the whole trace has been read", async () => {
  const graph = parseGraph("f A");
  const line = JSON.stringify({ step: { op: "rewrite", at: [], rule: parseRule("f x = f x") }, graph });
  const file = write("trace.jsonl", [JSON.stringify({ graph }), ...Array(100).fill(line)].join("\n"));
  const counter = stopAtFifth();
  const job = { signal: stopSignal(undefined, counter.signal), progress: counter.turn };
  const { verdict, problems } = await runVerify([file], { oracle: "fast" }, job, {});
  expect(verdict).toBe("inconclusive");
  expect(problems).toEqual(["interrupted"]);
  expect(counter.turns).toBe(5);
});

test.each([{ nodes: 4 }, { nodes: 0, runs: 100 }, { nodes: 0, runs: 0, runSteps: 500 }])(
  "check %j stops within a step",
  async (options) => {
    const counter = stopAtFifth();
    const { problems } = await check(watched(switchable(), counter.turn), { ...options, signal: counter.signal });
    expect(problems).toEqual(["interrupted"]);
    expect(counter.turns <= 6).toBe(true);
  },
);

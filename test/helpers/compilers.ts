import { onTestFinished, vi } from "vitest";
import { check } from "../../index.js";
import { pretending } from "../engines/pretend.js";
import { run } from "./cli.js";
import { standIn } from "./stand-in.js";

export const pretend = (whim, ...more) => standIn(pretending(whim), ...more);
export const ours = (engine, ...more) =>
  standIn((file, ...flags) => run("run", file, "--engine", engine, "--keep-going", ...flags), ...more);

/** Stand-ins share the test's one thread, so they may wait long for their turn without having hung. */
export const PATIENT = ["--reply-timeout", "120"];

export const gate = (compiler, options) => check({ compiler }, { runs: 20, replyTimeout: 120, ...options });
export const verdicts = ({ claims }) => Object.fromEntries(claims.map(({ id, verdict }) => [id, verdict]));
export const kinds = ({ counterexamples }) => counterexamples.map(({ kind }) => kind);
export const lineCount = (text) => text.trimEnd().split("\n").length;

/** Whenever there is nothing else to do, the clock jumps to the next timer. */
export function useFakeClock() {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] }).setTimerTickMode("nextTimerAsync");
  onTestFinished(() => vi.useRealTimers());
}

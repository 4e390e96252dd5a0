// The processes of engines and compilers, and what the library leaves of its host.
import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { check } from "../../../index.js";
import { shellWord } from "../../../support/text.js";
import { finished, isRunning, served } from "../../helpers/processes.js";
import { ROOT, workspace } from "../../helpers/workspace.js";

const { path, write } = workspace();
const LIBRARY = JSON.stringify(`${ROOT}/dist/index.js`);
const inHost = (name, script) => spawn(process.execPath, [write(name, `import { check } from ${LIBRARY};\n${script}`)]);
const PATIENTLY = { timeout: 60_000, interval: 10 };

test("an engine may open its standard streams by name", async () => {
  const command = `echo starting >/dev/stderr && ${served("correct")} </dev/stdin >/dev/stdout`;
  expect(await check({ command }, { nodes: 3, runs: 0, only: "bubble" })).toMatchObject({
    verdict: "holds",
    problems: [],
  });
});

test("so may a compiler", async () => {
  const { problems } = await check({ compiler: "echo no licence >/dev/stderr; echo G1 A >/dev/stdout # {file}" });
  expect(problems).toEqual([expect.stringMatching(/no line for G2 \(P A B\), Ready.*no licence/s)]);
});

test.each(["SIGINT", "SIGKILL"])("a hung engine ends with a host that gets %s", async (signal) => {
  const command = `sleep 1000 & echo $! >${path("pid")}; mv ${path("pid")} ${path(signal)}; wait`;
  const host = inHost(
    "hung.mjs",
    `await check({ command: ${JSON.stringify(command)} }, { workers: 1, replyTimeout: 999 });`,
  );
  await vi.waitUntil(() => existsSync(path(signal)), PATIENTLY);
  const pid = readFileSync(path(signal), "utf8");
  expect(isRunning(pid.trim())).toBe(true);
  host.kill(signal);
  await expect.poll(() => isRunning(pid.trim()), PATIENTLY).toBe(false);
});

test("the library leaves the flags of its host's V8 alone", async () => {
  const script = `import { cachedDataVersionTag as flags } from "node:v8";
    const before = flags();
    await check("repaired", { nodes: 2, runs: 0, workers: 2 });
    console.log(before === flags());`;
  expect((await finished(inHost("flags.mjs", script))).stdout).toBe("true\n");
});

test.each([
  ["linux", "/tmp/a b's", `'/tmp/a b'\\''s'`],
  ["win32", "C:\\Temp\\Goals.curry", "C:\\Temp\\Goals.curry"],
  ["win32", "C:\\My Temp\\Goals.curry", '"C:\\My Temp\\Goals.curry"'],
])("on %s the shell is given %s as %s", (platform, word, quoted) => {
  expect(shellWord(word, platform)).toBe(quoted);
});

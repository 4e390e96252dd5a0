// Z3 takes longer to start than most tests take to run, and many tests need the same lemmas. So they share its work:
// - A script that Z3 has answered in this run of the tests is not sent again.
// - The small questions about dominance go to one Z3, which stays.
// A solver that a test has given a script or a short deadline of its own takes no part.
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inject } from "vitest";
import { Solver } from "../../properties/smt/solver.js";
import { digest } from "../../support/digest.js";

// This file runs before each test file, and several of those share a process.
if (!Solver.prototype.check.isShared) {
  const { check } = Solver.prototype;
  const shared = new Solver();

  async function checkShared(script, effort) {
    const { options, seconds } = this;
    if (options.script || seconds < 60 || options.signal?.aborted) return check.call(this, script, effort);
    const file = join(inject("z3Answers"), digest([script, effort]));
    if (existsSync(file)) return JSON.parse(readFileSync(file, "utf8"));
    const answer = await check.call(script.startsWith("(declare-const avoids_") ? shared : this, script, effort);
    if (answer.status === "unknown") return answer;
    writeFileSync(`${file}.${process.pid}`, JSON.stringify(answer));
    renameSync(`${file}.${process.pid}`, file);
    return answer;
  }
  Solver.prototype.check = Object.assign(checkShared, { isShared: true });
}

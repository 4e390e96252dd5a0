/** The child process in which Z3 runs, one query at a time. solver.ts is the other end. */
import { messageOf } from "../../support/errors.js";
import { packagePath } from "../../support/package.js";
import type { Query, SolverAnswer } from "./solver.js";

// z3-solver frees its objects from finalisers, which can corrupt Z3's heap when they run during check(). Here they
// never run: solvers are released by hand, and the parent replaces the whole process now and then.
Object.assign(FinalizationRegistry.prototype, { register: () => undefined });

// Z3 starts threads as it goes, and Node cannot start one once the working directory has been removed.
process.chdir(packagePath("."));

const ready = import("z3-solver").then(async ({ init }) => (await init()).Context("main"));

async function solve({ script, effort }: Query): Promise<SolverAnswer> {
  const solver = new (await ready).Solver();
  try {
    if (effort !== undefined) solver.set("rlimit", effort);
    solver.fromString(script);
    const status = await solver.check();
    if (status === "unsat") return { status };
    if (status === "unknown")
      return { status, reason: `Z3 answered unknown (${solver.reasonUnknown()})`, gaveUp: true };
    const truths = [
      ...solver
        .model()
        .sexpr()
        .matchAll(/\(define-fun (\S+) \(\) Bool\s+true\)/g),
    ];
    return { status, truths: truths.map((found) => found[1]) };
  } finally {
    solver.release();
  }
}

process.on("message", (query: Query) => {
  solve(query)
    .catch((error): SolverAnswer => ({ status: "unknown", reason: `Z3 failed: ${messageOf(error).trim()}` }))
    .then((answer) => process.send?.(answer));
});

// Z3's threads would keep an orphan alive, and can hold up an orderly exit.
process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));

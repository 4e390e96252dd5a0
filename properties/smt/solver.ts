/** Z3 in a child process, so that a query can be given a deadline, and a crash is only a missing answer. */
import { type ChildProcess, fork } from "node:child_process";
import { messageOf } from "../../support/errors.js";
import { scriptPath } from "../../support/package.js";

/** Three outcomes, never two: not knowing is not the same as there being no model. */
export type SolverAnswer =
  | { status: "unsat" }
  /** `truths` are the Boolean constants that the model makes true. */
  | { status: "sat"; truths: string[] }
  /**
   * With `gaveUp`, Z3 gave up by itself, and its process can take another query. With `timedOut`, the deadline passed.
   */
  | { status: "unknown"; reason: string; gaveUp?: boolean; timedOut?: boolean };

export interface Query {
  script: string;
  /** Z3 gives up after this much work, in its own units. They are counted, not timed, and so the same on any machine. */
  effort?: number;
}

interface SolverOptions {
  signal?: AbortSignal;
  /** The deadline of each query. */
  seconds?: number;
  /** The child's script, for tests that need one that misbehaves. */
  script?: string;
}

/** The child never frees most of its memory (see z3-process.ts), so it is replaced after this many queries. */
const QUERIES_PER_PROCESS = 500;

export class Solver {
  private child: ChildProcess | undefined;
  private asked = 0;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly options: SolverOptions = {}) {}

  /** The deadline of each query. */
  get seconds(): number {
    return this.options.seconds ?? 600;
  }

  /** Checks the assertions of an SMT-LIB script. */
  check(script: string, effort?: number): Promise<SolverAnswer> {
    return this.inTurn(() => this.ask({ script, effort }, this.seconds));
  }

  /** Checks a script in a new process, since what Z3 was asked before changes how it searches. */
  checkAfresh(script: string, seconds: number): Promise<SolverAnswer> {
    return this.inTurn(() => this.close().then(() => this.ask({ script }, seconds)));
  }

  /** Resolves when the process is gone. */
  async close(): Promise<void> {
    const { child } = this;
    this.child = undefined;
    if (child?.pid === undefined || child.exitCode !== null || child.signalCode !== null) return;
    await new Promise((resolve) => child.once("exit", resolve).kill("SIGKILL"));
  }

  private inTurn(ask: () => Promise<SolverAnswer>): Promise<SolverAnswer> {
    const answer = this.queue.then(ask);
    this.queue = answer;
    return answer;
  }

  private async ask(query: Query, seconds: number): Promise<SolverAnswer> {
    const { signal } = this.options;
    if (++this.asked % QUERIES_PER_PROCESS === 0) await this.close();
    if (signal?.aborted) return { status: "unknown", reason: messageOf(signal.reason) };
    // Detached, so that Ctrl-C reaches only the parent, which then knows the child's death for what it is.
    this.child ??= fork(this.options.script ?? scriptPath("properties/smt/z3-process"), {
      stdio: ["ignore", "ignore", "ignore", "ipc"],
      execArgv: [],
      detached: process.platform !== "win32",
    }).on("error", () => undefined);
    const { child } = this;

    const answer = await new Promise<SolverAnswer>((resolve) => {
      const finish = (result: SolverAnswer): void => {
        clearTimeout(timer);
        signal?.removeEventListener("abort", onAbort);
        child.off("message", finish).off("exit", onDeath).off("error", onDeath);
        resolve(result);
      };
      const giveUp = (reason: string): void => finish({ status: "unknown", reason });
      const onAbort = (): void => giveUp(messageOf(signal?.reason));
      const onDeath = (): void => giveUp("Z3 crashed");
      const late: SolverAnswer = { status: "unknown", reason: `Z3 gave no answer in ${seconds} s`, timedOut: true };
      const timer = setTimeout(finish, seconds * 1000, late);
      signal?.addEventListener("abort", onAbort);
      child.on("message", finish).on("exit", onDeath).on("error", onDeath).send(query);
    });
    if (answer.status === "unknown" && !answer.gaveUp) await this.close();
    return answer;
  }
}

/** Lends `use` a solver, and leaves no process behind however it ends. */
export async function withSolver<T>(options: SolverOptions, use: (solver: Solver) => Promise<T>): Promise<T> {
  const solver = new Solver(options);
  try {
    return await use(solver);
  } finally {
    await solver.close();
  }
}

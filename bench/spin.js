// The same search in the model checker Spin. bubble.pml checks dominators but not structure.
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** The smallest graph that can bubble: a root, a choice, and one node as both alternatives. */
const FEWEST_NODES = 3;

/** Those of the programs that Spin's search needs which are not installed. */
export function missingTools() {
  return Object.entries({ spin: "-V", gcc: "--version" })
    .filter(([tool, flag]) => spawnSync(tool, [flag]).error?.code === "ENOENT")
    .map(([tool]) => tool);
}

/**
 * The seconds that Spin searches every graph of up to `nodes` nodes. The model takes one size at a time, so this is a
 * sum: of the "elapsed time" that each verifier reports. Generating, compiling and starting it are not timed.
 */
export function spinSeconds(nodes) {
  const directory = mkdtempSync(join(tmpdir(), "bubblecheck-spin-"));
  try {
    copyFileSync("bench/bubble.pml", join(directory, "bubble.pml"));
    let seconds = 0;
    for (let size = FEWEST_NODES; size <= nodes; size++) {
      run(directory, "spin", `-DN=${size}`, "-a", "bubble.pml");
      run(directory, "gcc", "-O2", "-DSAFETY", "-DNOREDUCE", "-o", "pan", "pan.c");
      seconds += searchSeconds(run(directory, "./pan"), size);
    }
    return seconds;
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}

/** The verifier exits with 0 even after an error or a search cut short, so its report decides. */
function searchSeconds(report, size) {
  const elapsed = /elapsed time (\S+) seconds/.exec(report);
  if (!elapsed || !/errors: 0\b/.test(report) || /not completed|too small|out of memory/.test(report))
    throw new Error(`Spin found an error, or did not finish, at ${size} nodes:\n${report}`);
  return Number(elapsed[1]);
}

function run(cwd, program, ...args) {
  const { error, status, stdout, stderr } = spawnSync(program, args, { cwd, encoding: "utf8" });
  if (status !== 0) throw new Error(`${[program, ...args].join(" ")} failed: ${error?.message ?? stdout + stderr}`);
  return stdout;
}

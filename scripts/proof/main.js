// Builds proof/, requires each theorem to be closed, and ties it to the engines and the solvers. Usage: npm run proof
import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { OPS } from "../../model/step.js";
import { assumptionsOf } from "./assumptions.js";
import { agreementOf } from "./cases.js";

const CLOSED = "Closed under the global context";
const directory = mkdtempSync(join(tmpdir(), "bubblecheck-proof-"));
const read = (file) => readFileSync(join(directory, file), "utf8");
const run = async (command, ...args) => (await promisify(execFile)(command, args, { cwd: directory })).stdout;

function compile(name, text) {
  writeFileSync(join(directory, `${name}.v`), text);
  return run("coqc", "-q", "-R", ".", "Bubbling", `${name}.v`);
}

/** The theorems of any file, and all that a file of smt/ proves or defines. */
async function printAssumptions(file) {
  const module = file.replace(".v", "").replace("/", ".");
  const kinds = file.startsWith("smt/") ? "Theorem|Lemma|Definition" : "Theorem";
  const names = [...read(file).matchAll(new RegExp(`^ *(${kinds}) ([\\w']+)`, "gm"))];
  if (names.length === 0) return;
  // They rest on much the same lemmas, so it is far quicker to ask about one term that mentions them all.
  const all = `Definition all := ${names.map(([, , name]) => `let _ := @${module}.${name} in`).join(" ")} tt.`;
  const answer = (await compile("Closed", `From Bubbling Require ${module}.\n${all}\nPrint Assumptions all.\n`)).trim();
  if (answer !== CLOSED) throw new Error(`${file} rests on an assumption:\n${answer}`);
  for (const [, kind, name] of names) if (kind === "Theorem") console.log(`${name}: ${answer}`);
  if (file.startsWith("smt/")) console.log(`all ${names.length} lemmas and definitions of ${file}: ${CLOSED}`);
}

async function tie(op) {
  const [assumptions, agreement] = [assumptionsOf(op), agreementOf(op)];
  await compile(`Assumed_${op}`, assumptions.text);
  console.log(`${op}: all ${assumptions.count} formulas that the scripts assume are proved`);
  await compile(`Cases_${op}`, agreement.text);
  console.log(`${op}: Coq and the engines agree on ${agreement.count.toLocaleString("en-US")} cases`);
}

try {
  cpSync("proof", directory, {
    recursive: true,
    filter: (path) => !/\.(vo.?|glob|aux)$/.test(path),
  });
  await run("coq_makefile", "-f", "_CoqProject", "-o", "Makefile");
  await run("make", "-j2");
  for (const file of read("_CoqProject").match(/\S+\.v$/gm)) await printAssumptions(file);
  await Promise.all(OPS.map(tie));
  rmSync(directory, { recursive: true });
} catch (error) {
  const isMissing = error.code === "ENOENT";
  console.error(
    isMissing ? `${error.path} was not found; the proof needs Coq 8.16 and make` : error.stderr || error.message,
  );
  console.error(`The files are in ${directory}`);
  process.exitCode = 1;
}

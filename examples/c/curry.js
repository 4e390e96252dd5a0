#!/usr/bin/env node
// A small Curry compiler whose runtime bubbles. It compiles FILE to C, and runs it: node curry.js FILE [TRACE]
// CC and CFLAGS choose the C compiler. HEAP is the bytes that the program may allocate before its first collection.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { generate } from "./generate.js";
import { parse } from "./parse.js";

/** The exit code, as a shell gives it. */
function run(command, args) {
  const { status, signal, error } = spawnSync(command, args, { stdio: "inherit" });
  if (error) throw error;
  if (signal) process.stderr.write(`ended by ${signal}\n`);
  return status ?? 128 + constants.signals[signal];
}

const [file, ...trace] = process.argv.slice(2);
const { CC = "cc", CFLAGS = "-O0" } = process.env;
const folder = mkdtempSync(join(tmpdir(), "curry-"));
const [source, program] = [join(folder, "program.c"), join(folder, "program")];
try {
  if (!file) throw new Error("give the file of a module");
  writeFileSync(source, generate(parse(readFileSync(file, "utf8"))));
  const flags = [...CFLAGS.split(" "), "-I", dirname(fileURLToPath(import.meta.url))];
  process.exitCode = run(CC, [...flags, source, "-o", program]) || run(program, trace);
} catch (error) {
  process.stderr.write(`${file ?? "curry.js"}: ${error.message}\n`);
  process.exitCode = 2;
} finally {
  rmSync(folder, { recursive: true });
}

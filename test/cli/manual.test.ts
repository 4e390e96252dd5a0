// Each `console` block of the README and docs/ is run: its commands must print the lines shown, in order.
import { spawn, spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { Command } from "commander";
import { describe, expect, test } from "vitest";
import { addCommands } from "../../cli/commands.js";
import { finished, MAIN, ROOT, workspace } from "../helpers/cli.js";

const { path, write } = workspace();
chmodSync(write("bin/bubblecheck", `#!/bin/sh\nexec "${process.execPath}" "${MAIN}" "$@"\n`), 0o755);
symlinkSync(join(ROOT, "examples"), path("examples"));

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");

describe.each(PAGES)("%s", (page) => {
  const blocks = [...textOf(page).matchAll(/```console\n(.*?)```/gs)].flatMap(([, block]) =>
    block.split(/^\$ /m).slice(1),
  );

  test.for(blocks.map((block) => block.trimEnd().split("\n")))("%s", async ([command, ...shown], { skip }) => {
    skip(command.includes("python3") && spawnSync("python3", ["--version"]).status !== 0, "there is no python3");
    const env = { ...process.env, PATH: path("bin") + delimiter + process.env.PATH };
    const { code, stdout, stderr } = await finished(spawn(command, { shell: true, cwd: path("."), env }));
    expect(code, stderr).toBe(/^✗/m.test(stdout) ? 1 : 0);
    let rest = stdout;
    for (const line of shown.filter((each) => each !== "…")) {
      expect(rest).toContain(line);
      rest = rest.slice(rest.indexOf(line) + line.length);
    }
  });

  test("its links lead somewhere", () => {
    const targets = [...textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) =>
      join(ROOT, dirname(page), target),
    );
    expect(targets.filter((target) => !existsSync(target))).toEqual([]);
  });
});

test("docs/commands.md names every command and flag", () => {
  const { commands } = addCommands(new Command());
  const names = commands.flatMap((command) => [command.name(), ...command.options.map((option) => option.long)]);
  expect(names.filter((name) => !new RegExp(`\`${name}[\` ]`).test(textOf("docs/commands.md")))).toEqual([]);
});

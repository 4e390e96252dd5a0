// Each `console` block of the README and docs/ is run: its commands must print the lines shown, in order.
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { Command } from "commander";
import { describe, expect, test } from "vitest";
import { addCommands } from "../../cli/commands.js";
import { run, workingDirectory } from "../helpers/cli.js";
import { needs } from "../helpers/processes.js";
import { standInFor, wordsOf } from "../helpers/stand-in.js";
import { ROOT } from "../helpers/workspace.js";

const { path } = workingDirectory();
symlinkSync(join(ROOT, "examples"), path("examples"));
// The manual uses `bubblecheck run` as a compiler.
standInFor("bubblecheck", run);

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");
const anchorsOf = (page) =>
  textOf(page)
    .match(/(?<=^#+ ).*/gm)
    .map((heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );

describe.each(PAGES)("%s", (page) => {
  const blocks = [...textOf(page).matchAll(/```console\n(.*?)```/gs)].flatMap(([, block]) =>
    block.split(/^\$ /m).slice(1),
  );

  test.for(blocks.map((block) => block.trimEnd().split("\n")))("%s", async ([command, ...shown], { skip }) => {
    if (command.includes("python3")) needs({ skip }, "python3");
    const [program, ...args] = wordsOf(command);
    expect(program).toBe("bubblecheck");
    const { code, stdout, stderr } = await run(...args);
    expect(code, stderr).toBe(/^✗/m.test(stdout) ? 1 : 0);
    let rest = stdout;
    for (const line of shown.filter((each) => each !== "…")) {
      expect(rest).toContain(line);
      rest = rest.slice(rest.indexOf(line) + line.length);
    }
  });

  test("its links lead somewhere", () => {
    const isBroken = ([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return !existsSync(join(ROOT, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
    };
    const links = [...textOf(page).matchAll(/(?:\]\(|src=")(?!https?:)([^)#"]*)(?:#([^)]*))?/g)];
    expect(links.filter(isBroken).map(([link]) => link)).toEqual([]);
  });
});

test("docs/commands.md names every command and flag", () => {
  const { commands } = addCommands(new Command());
  const names = commands.flatMap((command) => [command.name(), ...command.options.map((option) => option.long)]);
  expect(names.filter((name) => !new RegExp(`\`${name}[\` ]`).test(textOf("docs/commands.md")))).toEqual([]);
});

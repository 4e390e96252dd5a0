// `npm run proof` has Coq check the formulas themselves. This needs no Coq, and checks that each has a lemma at all.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { commandsOf, scriptsOf } from "../../../scripts/proof/scripts.js";
import { ROOT } from "../../helpers/workspace.js";

test.each([
  ["rewrite", "RewriteStep"],
  ["bubble", "BubbleStep"],
])("all that a %s script assumes is proved in Coq, or by an earlier script", (op, file) => {
  const coq = ["Step", file].map((name) => readFileSync(`${ROOT}/proof/smt/${name}.v`, "utf8")).join("");
  const inCoq = [...coq.matchAll(/^ *(?:Lemma|Definition) (\w+)/gm)].map(([, name]) => name.replaceAll("_", "-"));
  const earlier = [];
  const assumed = new Set();
  for (const { name: lemma, script } of scriptsOf(op)) {
    for (const { kind, name, command } of commandsOf(script)) {
      if (command[0] !== "assert" || kind === "The hypothesis" || kind === "The conclusion") continue;
      expect(kind === "Lemma" ? earlier : inCoq, `${lemma} assumes it`).toContain(name);
      assumed.add(kind);
    }
    earlier.push(lemma);
  }
  expect([...assumed].sort()).toEqual(["Axiom", "Lemma", "Schema"]);
});

// What the default gate sends to an engine, beside what programs send. Usage: npm run bench:workloads
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { moduleOf } from "../generators/programs/module.js";
import { check } from "../index.js";
import { goalNumbered } from "../runner/run/goal-values.js";
import { quickEngine } from "../test/engines/quick.js";

/** Watches one heap, from a load to the next. `note` takes a measure and its value. */
function observer(heap, note) {
  const [labels, uses, dullUses, changedAt] = Array.from({ length: 4 }, () => new Map());
  const bump = (map, key) => map.set(key, (map.get(key) ?? 0) + 1).get(key);
  let [steps, atRoot, bubbles, made, collapses] = [0, 0, 0, 0, 0];

  function see({ label }) {
    if (bump(labels, label) > 1) return;
    note("bytes in a label", Buffer.byteLength(label));
    note("bytes beyond ASCII in a label", Buffer.byteLength(label.replace(/[ -~]/g, "")));
    note("bits in a numeral", /^-?\d+$/.test(label) ? BigInt(label.replace("-", "")).toString(2).length : 0);
    note("labels on one heap", labels.size);
  }

  function beforeRewrite(node, rule) {
    const key = JSON.stringify(rule);
    note("uses of one rule on one heap", bump(uses, key));
    note("rules on one heap", uses.size);
    if (node === heap.root || heap.hasOneIncomingEdge(node)) bump(dullUses, key);
    else if (dullUses.get(key) === uses.get(key) - 1) note("uses before the first shared redex", dullUses.get(key));
    collapses = rule.rhs.nodes[0].var ? collapses + 1 : 0;
    note("collapsing steps in a row", collapses);
  }

  function after({ nodes }) {
    for (const node of nodes) {
      see(node);
      if (changedAt.has(node.id)) note("steps between two changes of a node", steps - changedAt.get(node.id));
      else note("nodes made or changed on one heap", ++made);
      changedAt.set(node.id, steps);
    }
  }

  return {
    load({ nodes }) {
      note("nodes in a load", nodes.length);
      nodes.forEach(see);
    },
    step(op, node, rule) {
      note("steps on one heap", ++steps);
      note("steps at the root of one heap", node === heap.root ? ++atRoot : 0);
      if (op === "bubble") note("bubbling steps on one heap", ++bubbles);
      else beforeRewrite(node, rule);
      return after;
    },
  };
}

/** The greatest value of each measure, over all that a check with these options sends. */
async function census(options) {
  const most = new Map();
  const note = (measure, value) => most.set(measure, Math.max(most.get(measure) ?? 0, value));
  function recording() {
    let watching;
    const engine = quickEngine((heap) => {
      watching = observer(heap, note);
      return watching.step;
    });
    const load = (graph) => {
      const state = engine.load(graph);
      watching.load(state);
      return state;
    };
    return { ...engine, load };
  }
  const { verdict, problems } = await check(recording, { strict: true, ...options });
  if (verdict !== "holds") throw new Error(problems.join("\n"));
  return most;
}

const generated = mkdtempSync(join(tmpdir(), "bubblecheck-"));
const goals = Array.from({ length: 100 }, (_, i) => goalNumbered(i, 1, i % 2 ? ["cycles"] : []));
writeFileSync(join(generated, "Goals.curry"), moduleOf(goals));
const columns = [await census({})];
for (const programs of ["examples/programs", generated]) columns.push(await census({ nodes: 0, runs: 0, programs }));
rmSync(generated, { recursive: true });

console.log("| the most | the gate | the example programs | 100 generated goals |\n| --- | --: | --: | --: |");
for (const measure of [...new Set(columns.flatMap((most) => [...most.keys()]))].sort())
  console.log(
    `| ${measure} | ${columns.map((most) => (most.get(measure) ?? 0).toLocaleString("en-US")).join(" | ")} |`,
  );

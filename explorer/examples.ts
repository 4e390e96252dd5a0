/** The cases that the page offers: the paper's own, and the smallest of each fault. docs/findings.md explains those. */
import { type Address, addressOf } from "../reports/explorer-address.js";

export interface Example {
  title: string;
  address: Address;
}

function example(title: string, graph: string, steps: string[], more: Partial<Address> = {}): Example {
  return { title, address: { ...addressOf({ graph, stores: [], steps }), ...more } };
}

const FIGURE_1 = "weight x / (height x) ^ 2 > 25 where x = Alice ? parent Bob";
const FIGURE_1_RULES = "parent Bob = Carol\nweight Alice = 60\nweight Carol = 80";

export const PAPER_EXAMPLES = [
  example("Figure 1: a choice in its context", FIGURE_1, [], { rules: FIGURE_1_RULES }),
  example("Figure 2: the shape of a bubbling step", "g (d (p c) (q c)) where c = X ? Y", ["bubble"], { at: 0 }),
  example("Figure 3: Figure 1 after bubbling", FIGURE_1, ["bubble"], { rules: FIGURE_1_RULES }),
  example("Section 4: a dominator that is not immediate", "f (g z) (g z) where z = 0", ["f x y = h y"]),
];

export const FAULT_EXAMPLES = [
  example("a pattern node survives", "f z z where z = C A", ["f x (C y) = k y x"]),
  example("collapse onto a shared node", "p z (q (f z)) where z = A", ["f x = x"]),
  example("a shared alternative", "p (z ? z) where z = A", ["bubble"]),
  example("a loose dominator on the path", "p (q (s (A ? B)))", ["bubble"], { stores: "s = p\n? = q" }),
];

export const EXAMPLES = [...PAPER_EXAMPLES, ...FAULT_EXAMPLES];

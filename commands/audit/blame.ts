/** For a kind of fault that a search finds in `paper`: where in the paper it comes from, and what repairs it. */
import type { Counterexample } from "../../reports/report.js";

export const BLAME: Record<string, Counterexample["blame"]> = {
  "pattern-node-survives": {
    figure: "fix_dominator (Figure 5), line 4",
    line: "for every other node n, D′(n) := D(n)",
    why: "Line 1 covers only erased pattern nodes. One that is shared survives, and the contractum can still reach below it directly.",
    repair:
      "A node dominated by any pattern node, erased or not, climbs to the first dominator outside the pattern, or to f.",
  },
  "collapse-onto-shared": {
    figure: "fix_dominator (Figure 5), line 3",
    line: "D′(e) := D(f)",
    why: "Under a collapsing rule e is not fresh, and it may have incoming edges that never passed through f.",
    repair: "Only a fresh e takes D(f). One that already existed is treated like any other node.",
  },
  "shared-alternative": {
    figure: "bubble (Figure 4), and Definition 4, case c.1",
    line: "replace map[c] with s(S(c))",
    why: "The alternative takes over the dominator of the choice's clone, though the other side, or the context, may reach it too.",
    repair: "An alternative gets its side's clone of d only if the edge from the choice was its one incoming edge.",
  },
  "loose-dominator-on-path": {
    figure: "traverse (Figure 4), and Definition 4, case b.2",
    line: "D′(x′) := map[D(x)]",
    why: "A correct dominator of x may lie above the destination. It is not cloned, so map is undefined there.",
    repair: "A clone whose dominator was not cloned gets its side's clone of d.",
    reach:
      "It needs a start that is not nested. With our repairs of the other three faults, no run from immediate dominators meets it, " +
      "unless a redex lies on a cycle. proof/Theorems.v proves that. Other correct repairs can lose the nesting, and then a run meets it.",
  },
};

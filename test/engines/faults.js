// Mistakes that someone could plausibly make in a back end. switchable.js makes each one when it is given its name.
// Each is listed with the property that fails first.

const wrongGraph = (mistake) => ({ property: "structure", mistake });
const wrongDominator = (mistake) => ({ property: "dominators", mistake });
/** What it spoils is later used both to redirect edges and to set dominators. */
const wrongEither = (mistake) => ({ property: /^(structure|dominators)$/, mistake });

export const FAULTS = {
  "stale-predecessors-after-rewrite": wrongGraph(
    "edges are redirected to the contractum, but not added to its predecessor list",
  ),
  "stale-predecessors-after-bubble": wrongGraph(
    "edges are redirected to the new choice, but not added to its predecessor list",
  ),
  "contractum-not-a-predecessor": wrongEither("the contractum's own edges are missing from predecessor lists"),
  "clones-not-predecessors": wrongGraph("the clones' edges are missing from predecessor lists"),
  "rewrite-forgets-inverse": wrongDominator("a rewrite sets a dominator, but not its inverse list"),
  "bubble-forgets-inverse": wrongDominator("a bubbling step sets a dominator, but not its inverse list"),
  "parallel-edges-once": wrongDominator("two edges from the choice to one alternative count as one"),
  "redirects-first-edge": wrongGraph("of parallel edges, only the first is redirected"),
  "rewrite-at-root": wrongGraph("a rewrite at the root leaves the old root in place"),
  "bubble-to-root": wrongGraph("bubbling to the root leaves the old root in place"),
  "rewrite-updates-some": wrongDominator("only the first two nodes of an inverse list are updated by a rewrite"),
  "bubble-updates-some": wrongDominator("only the first three nodes of an inverse list are updated by a bubbling step"),
  "children-not-raised": wrongDominator(
    "the nodes under the redex's root are raised, but not those under its pattern's children",
  ),
  "climbs-one-level": wrongDominator("a dominator in the pattern is replaced by its own dominator, and no further"),
  "shallow-pattern": wrongDominator("pattern nodes below depth 2 are not counted as part of the pattern"),
  "erased-only": wrongDominator("only erased pattern nodes give up the nodes that they dominate"),
  "collapse-inherits": wrongDominator("the target of a collapse always takes the redex's dominator"),
  "fresh-node-takes-parent": wrongDominator("a fresh node is dominated by its first parent"),
  "alternative-takes-clone": wrongDominator("an alternative is always dominated by its side's clone"),
  "loose-dominator-dropped": wrongDominator("a clone whose dominator was not cloned gets none"),
  "choice-keeps-destination": wrongDominator("the new choice is dominated by the old destination"),
  "choice-list-skipped": wrongDominator("the nodes that the choice itself dominated are not updated"),
  "swapped-alternatives": wrongGraph("the alternatives change sides"),
  "ignores-destination": wrongGraph("the choice always bubbles to the root"),
  "right-side-unshared": wrongGraph("a shared node of the right side is built once for each use"),
  "clones-unshared": wrongGraph("the region is cloned as a tree"),
  "constants-merged": wrongGraph("a fresh constant is shared with an equal one"),
  "leaves-cloned": wrongGraph("leaves that hang off the region are cloned too"),
  "inner-choice-shared": wrongGraph("another choice on the path is shared between the sides"),
  "third-argument-not-renamed": wrongGraph("a clone's third argument still points into the old region"),
  "third-argument-not-linked": wrongGraph("a third argument is missing from predecessor lists"),
  "region-of-seven": wrongGraph("the map holds six nodes, and a larger region overflows it"),
  "region-of-twelve": wrongDominator("dominators are updated for the first eleven nodes of the region"),
  "third-step": wrongEither("clones inherit a visited stamp, and its counter wraps at the third bubbling step"),
  "tenth-step": wrongDominator("a collector that runs at each tenth step drops the inverse lists"),
};

/** Correct engines that differ from the built-in ones. None may be accused. */
export const LIBERTIES = [
  "renumbers",
  "string-ids",
  "in-place",
  "always-root",
  "always-immediate",
  "keeps-garbage",
  "writes-nulls",
];

// Faults for bench/engine.cpp, as text replacements. Build the patched engine, and run it as `engine changes`.
// A language model chose them, without sight of the gate's generators.

// For faults that can corrupt the heap: under libstdc++, an index out of bounds then aborts.
const CHECK_BOUNDS = ["#include <unistd.h>", "#define _GLIBCXX_ASSERTIONS 1\n#include <unistd.h>"];
const after = (text, added) => [text, `${text}\n${added}`];
const before = (text, added) => [text, `${added}\n${text}`];

export const NATIVE_FAULTS = {
  "climb-takes-one-step": {
    mistake: "A node climbs only one step out of the pattern, which is too few for nested constructors.",
    edits: [CHECK_BOUNDS, ["while (above != f && above != root", "if (above != f && above != root"]],
  },
  "shared-constructor-stays-dominator": {
    mistake:
      "A matched constructor that is shared survives the rewrite, so it is taken to dominate what it did before.",
    edits: [CHECK_BOUNDS, before("int above = x;", "if (x != f && nodes[x].parents.size() > 1) continue;")],
  },
  "collapse-inherits-dominator": {
    mistake: "The result of a collapsing rule takes the call's dominator, even if it is also reached from elsewhere.",
    edits: [CHECK_BOUNDS, before("finishStep(f, e);", "if (f != root) plan(e, aboveF);")],
  },
  "right-side-taken-for-tree": {
    mistake: "A fresh node stores the fresh node that last pointed to it, though a `let` may share it.",
    edits: [
      CHECK_BOUNDS,
      before(
        "// The right side may bypass",
        `for (int p = 0; p < rhs.size(); p++)
           if (p != rhs.root && rhs.parts[p].var.empty()) plan(instance[p], nodes[instance[p]].parents.back().node);`,
      ),
    ],
  },
  "equal-constants-merged": {
    mistake: "Equal constants of a right side are built once, so two calls without arguments become one shared call.",
    edits: [
      before(
        "if (part.var.empty()) instance.push_back(",
        `const auto isSame = [&](const Term::Part& other) { return other.label == part.label; };
         const size_t first = std::find_if(rhs.parts.begin(), rhs.parts.end(), isSame) - rhs.parts.begin();
         if (part.var.empty() && part.arity == 0 && first < instance.size()) instance.push_back(instance[first]);
         else`,
      ),
    ],
  },
  "choice-rule-picks-alternative": {
    mistake: "A collapsing rule for `?` is taken to return a whole alternative, even if its variable lies deeper.",
    edits: [
      CHECK_BOUNDS,
      before(
        "const int e = instance[rhs.root]",
        `if (nodes[f].label == R"("?")" && !rhs.parts[rhs.root].var.empty() && instance[rhs.root] != arg(f, 0) &&
             arg(f, 1) != f)
           instance[rhs.root] = arg(f, 1);`,
      ),
    ],
  },
  "twin-alternative-owned": {
    mistake: "An alternative's parents are counted instead of its edges, so in `z ? z` it stores one side's clone.",
    edits: [
      CHECK_BOUNDS,
      [
        "return nodes[n].parents.size() == 1;",
        `const vector<End>& in = nodes[n].parents;
         return std::all_of(in.begin(), in.end(), [&](End edge) { return edge.node == in[0].node; });`,
      ],
    ],
  },
  "parent-destination-skips-walk": {
    mistake: "If the destination is a parent of the choice, a fast path clones it alone and misses the longer paths.",
    edits: [
      CHECK_BOUNDS,
      [
        "for (size_t k = 0; k < region.size(); k++)",
        `for (End parent : nodes[c].parents)
           if (parent.node == d) addToRegion(d);
         for (size_t k = 0, isDone = region.size() == 2; !isDone && k < region.size(); k++)`,
      ],
    ],
  },
  "alternative-in-region-not-cloned": {
    mistake: "An edge into the choice leads to the original alternative, even if a cycle puts that in the region.",
    edits: [CHECK_BOUNDS, ["nodes[c].clone = onThisSide(arg(c, side));", "nodes[c].clone = arg(c, side);"]],
  },
  "back-edge-leaves-its-side": {
    mistake: "A clone's edge back to the destination leads to the fresh choice, and not to the clone on its own side.",
    edits: [
      CHECK_BOUNDS,
      ["return nodes[n].inRegion ? nodes[n].clone", "return nodes[n].inRegion && n != d ? nodes[n].clone"],
    ],
  },
  "cycle-collector-forgets-root": {
    mistake: "The search for dead cycles does not stop at the root, so it frees live nodes if the root is on a cycle.",
    edits: [CHECK_BOUNDS, ["isHeld = parent.node == root || ", "isHeld = "]],
  },
  "pattern-holds-16-symbols": {
    mistake: "The buffer for a pattern holds 16 nodes, and any further ones are silently left out.",
    edits: [
      CHECK_BOUNDS,
      ["if (lhs.parts[p].var.empty()) add", "if (lhs.parts[p].var.empty() && region.size() < 16) add"],
    ],
  },
  "region-overflows-1024": {
    mistake: "The buffer for a region holds 1,024 nodes, and a larger region fails an assertion.",
    edits: [before("// Both sides share what hangs", "if (region.size() > 1024) std::abort();")],
  },
  "argument-mask-of-32-bits": {
    mistake: "A 32-bit mask says which arguments lead into the region, so a clone shares all its later arguments.",
    edits: [
      CHECK_BOUNDS,
      ["link(clone, i, onThisSide(arg(x, i)));", "link(clone, i, i < 32 ? onThisSide(arg(x, i)) : arg(x, i));"],
    ],
  },
  "reference-count-of-8-bits": {
    mistake: "The reference count is one byte, so a node that is left with 256 incoming edges is freed.",
    edits: [
      CHECK_BOUNDS,
      ["if (nodes[n].parents.empty()) erase(n);", "if (nodes[n].parents.size() % 256 == 0) erase(n);"],
    ],
  },
  "region-stamp-of-16-bits": {
    mistake: "The region is marked with a 16-bit step number, and old marks are not cleared when that wraps.",
    edits: [
      CHECK_BOUNDS,
      before(
        "struct Node {",
        `static unsigned short epoch = 1;
         struct Mark {
           unsigned short stamp = 0;
           operator bool() const { return stamp == epoch; }
         };`,
      ),
      [
        "inRegion = false, isHolder = false, isChanged = false;",
        "isHolder = false, isChanged = false;\nMark inRegion;",
      ],
      ["nodes[n].inRegion = true;", "nodes[n].inRegion.stamp = epoch;"],
      ["for (int n : region) nodes[n].inRegion = false;", "if (++epoch == 0) epoch = 1;"],
    ],
  },
  "rule-cache-ignores-variables": {
    mistake:
      "Compiled rules are cached by their symbols until the next load, so rules that differ in variables are confused.",
    edits: [
      CHECK_BOUNDS,
      after("vector<int> changed;", "std::unordered_map<std::string, std::unordered_map<int, int>> compiled;"),
      after("freeIds.clear();", "compiled.clear();"),
      after(
        "instance.clear();",
        `std::string key;
         for (const Term* side : {&lhs, &rhs})
           for (const Term::Part& part : side->parts) key.append(part.label) += side == &lhs ? 'l' : 'r';`,
      ),
      ["matched[std::find_if(", "matched[compiled[key].emplace(instance.size(), std::find_if("],
      ["binds) - lhs.parts.begin()]", "binds) - lhs.parts.begin()).first->second]"],
    ],
  },
  "arity-survives-load": {
    mistake: "The symbol table keeps a label's first arity across loads, and no more arguments than that are written.",
    edits: [
      after("Term loaded, lhs, rhs;", "std::unordered_map<std::string, size_t> arities;"),
      [
        "for (size_t i = 0; i < node.args.size(); i++)",
        `const size_t arity = arities.emplace(node.label, node.args.size()).first->second;
         for (size_t i = 0; i < std::min(arity, node.args.size()); i++)`,
      ],
    ],
  },
  "dominator-change-unreported": {
    mistake: "A node is not reported if only its dominator changed.",
    edits: [["node.dom = dom;\n    touch(n);", "node.dom = dom;"]],
  },
  "change-log-holds-256": {
    mistake: "The log of changes holds 256 nodes, and an overflow does not fall back to the whole graph.",
    edits: [["onlyChanges ? graph.changed.size()", "onlyChanges ? std::min<int>(graph.changed.size(), 256)"]],
  },
  "reused-id-looks-unchanged": {
    mistake: "A node is not reported if its id was last sent with the same edges and dominator, though ids are reused.",
    edits: [
      after("std::string out;", "std::unordered_map<int, vector<int>> sent;"),
      after("graph.load(loaded);", "sent.clear();"),
      after(
        "if (!node.isLive) continue;",
        `vector<int> fields{node.dom};
         for (End edge : node.args) fields.push_back(edge.node);
         if (onlyChanges && sent[n] == fields) continue;
         sent[n] = fields;`,
      ),
    ],
  },
  "label-cut-at-63-bytes": {
    mistake: "A label is copied into a buffer of 64 bytes, which cuts off a long qualified name.",
    edits: [before("node.label = std::move(text);", `if (text.size() > 65) text = text.substr(0, 64) + '"';`)],
  },
  "utf8-escaped-as-control": {
    mistake: "The writer tests a signed char for control characters, and so escapes each byte of non-ASCII text.",
    edits: [
      [
        ".append(node.label)",
        String.raw`;
         for (signed char c : node.label) {
           char escape[7];
           if (c < ' ') out.append(escape, std::snprintf(escape, sizeof escape, "\\u%04x", c & 0xff));
           else out += c;
         }
         out`,
      ],
    ],
  },
  "numeral-in-64-bits": {
    mistake:
      "A label of digits is stored as a 64-bit integer, which changes a larger numeral or one with leading zeros.",
    edits: [
      before(
        "node.label = std::move(text);",
        `if (text.size() > 2 && text.find_first_not_of("0123456789", 1) == text.size() - 1)
           text = '"' + std::to_string(std::strtoll(text.c_str() + 1, nullptr, 10)) + '"';`,
      ),
    ],
  },
};

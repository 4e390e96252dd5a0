// A native engine for timing the gate. It speaks docs/protocol.md and stores the dominators of
// model/policies/repaired.curry. Requests are taken to be valid, so matching a rule compares no labels.
//
//   g++ -std=c++17 -O2 -o engine bench/engine.cpp
//   engine changes|whole [FAULT]
//
// With `changes` a step is answered with the nodes that it changed, and with `whole` with the whole graph.
// A fault makes the gate fail:
//
//   early       from the 42nd request on, each answer to a step has a wrong dominator
//   counter     every 5,000th step, counted across loads, has a wrong dominator
//   leftover    once a graph of over 30 nodes was loaded, each load of exactly 7 nodes has a wrong dominator
//   crash       aborts on a collapsing rule
//   hang        never answers a bubbling step with a shared alternative
//   large-hang  never answers a step on more than 3,000 nodes
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

using std::string_view;
using std::vector;

constexpr int NONE = -1;

[[noreturn]] static void fail(const char* message) {
  std::fprintf(stderr, "%s\n", message);
  std::exit(2);
}

static int toInt(string_view text) {
  int number = NONE;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

// Reads one line of JSON, up to its newline. Strings keep their quotes and escapes, so they can be sent back as is.
struct Reader {
  const char* at;

  char peek() {
    while (*at == ' ' || *at == '\t' || *at == '\r') at++;
    if (*at == '\n') fail("the request ends too soon");
    return *at;
  }
  bool take(char c) { return peek() == c && ++at; }

  string_view scalar() {
    const bool isString = peek() == '"';
    const char* start = at++;
    if (isString) {
      while (*at != '"' && *at != '\n') at += at[0] == '\\' && at[1] != '\n' ? 2 : 1;
      take('"');
    } else {
      while (*at > ' ' && *at != ',' && *at != ']' && *at != '}') at++;
    }
    return string_view(start, at - start);
  }
  template <class Visit> void items(char open, char close, Visit visit) {
    if (!take(open)) fail("the request is malformed");
    for (; !take(close); take(',')) visit();
  }
  template <class Visit> void array(Visit visit) { items('[', ']', visit); }

  // `visit` gets each key without its quotes, and must read the value. A null counts as left out.
  template <class Visit> void object(Visit visit) {
    items('{', '}', [&] {
      const string_view key = scalar();
      take(':');
      if (peek() == 'n') scalar();
      else visit(key.substr(1, key.size() - 2));
    });
  }
  void skip() {
    if (peek() == '{') object([&](string_view) { skip(); });
    else if (peek() == '[') array([&] { skip(); });
    else scalar();
  }
};

// A graph or one side of a rule, as a request gives it. Its nodes are called parts, and are numbered by position.
struct Term {
  struct Part {
    string_view id, label, var, dom;
    int firstArg = 0, arity = 0, edgesIn = 0;
    bool mayCycle = true;
  };
  vector<Part> parts;
  int root = NONE;

  int size() const { return parts.size(); }
  int arg(int part, int i) const { return args[parts[part].firstArg + i]; }
  int positionOf(string_view id) const { return positions.empty() ? toInt(id) : positions.at(id); }

  void read(Reader& in) {
    string_view rootId;
    parts.clear(), argIds.clear(), args.clear();
    in.object([&](string_view key) {
      if (key == "root") rootId = in.scalar();
      else if (key == "nodes") in.array([&] { readPart(in); });
      else in.skip();
    });
    // Ids are nearly always the positions themselves, and then need no table.
    bool needsTable = false;
    for (int p = 0; p < size(); p++) needsTable |= toInt(parts[p].id) != p;
    if (!positions.empty()) positions = decltype(positions)();
    for (int p = 0; needsTable && p < size(); p++) positions[parts[p].id] = p;
    root = positionOf(rootId);
    for (string_view id : argIds) args.push_back(positionOf(id));
    markAcyclic();
  }

 private:
  vector<string_view> argIds;
  vector<int> args, peeled;
  std::unordered_map<string_view, int> positions;

  void readPart(Reader& in) {
    Part& part = parts.emplace_back();
    part.firstArg = argIds.size();
    in.object([&](string_view key) {
      if (key == "id") part.id = in.scalar();
      else if (key == "label") part.label = in.scalar();
      else if (key == "args") in.array([&] { argIds.push_back(in.scalar()), part.arity++; });
      else if (key == "dom") part.dom = in.scalar();
      else if (key == "var") part.var = in.scalar();
      else in.skip();
    });
  }
  // Peels off the parts without parents, from the root down. What is left lies on a cycle or below one.
  void markAcyclic() {
    for (int target : args) parts[target].edgesIn++;
    peeled.assign(parts[root].edgesIn == 0 ? 1 : 0, root);
    for (size_t k = 0; k < peeled.size(); k++) {
      const int p = peeled[k];
      parts[p].mayCycle = false;
      for (int i = 0; i < parts[p].arity; i++)
        if (--parts[arg(p, i)].edgesIn == 0) peeled.push_back(arg(p, i));
    }
  }
};

// The far end of an edge: the node there, and the edge's place in that node's list, so it is removed in constant time.
struct End {
  int node, place;
};

struct Node {
  std::string label;
  vector<End> args, parents;
  vector<int> dominated;
  int dom = NONE, placeInDom = 0, clone = NONE;
  bool isLive = false, mayCycle = false, inRegion = false, isHolder = false, isChanged = false;
};

// The engine's state. A node's id is its index, and is used again after the step that erased the node.
struct Graph {
  vector<Node> nodes;
  vector<int> changed;
  int root = NONE, used = 0;

  int liveCount() const { return used - freeIds.size(); }
  int arg(int n, int i) const { return nodes[n].args[i].node; }
  bool hasOneEdgeIn(int n) const { return nodes[n].parents.size() == 1; }

  void touch(int n) {
    if (!nodes[n].isChanged) changed.push_back(n);
    nodes[n].isChanged = true;
  }
  void forgetChanges() {
    for (int n : changed) nodes[n].isChanged = false;
    changed.clear();
  }

  void load(const Term& term) {
    used = 0, root = term.root;
    freeIds.clear();
    for (const Term::Part& part : term.parts) create(part.label, part.arity, part.mayCycle);
    for (int n = 0; n < used; n++) {
      for (int i = 0; i < term.parts[n].arity; i++) link(n, i, term.arg(n, i));
      if (n != root) store(n, term.positionOf(term.parts[n].dom));
    }
    suspects.clear();
  }

  void rewrite(int f, const Term& lhs, const Term& rhs) {
    match(f, lhs);
    instance.clear();
    for (const Term::Part& part : rhs.parts) {
      const auto binds = [&](const Term::Part& other) { return other.var == part.var; };
      if (part.var.empty()) instance.push_back(create(part.label, part.arity, part.mayCycle || nodes[f].mayCycle));
      else instance.push_back(matched[std::find_if(lhs.parts.begin(), lhs.parts.end(), binds) - lhs.parts.begin()]);
    }
    const int e = instance[rhs.root], aboveF = nodes[f].dom;
    for (int p = 0; p < rhs.size(); p++) {
      for (int i = 0; i < rhs.parts[p].arity; i++) link(instance[p], i, instance[rhs.arg(p, i)]);
      if (rhs.parts[p].var.empty()) plan(instance[p], p == rhs.root ? aboveF : e);
    }
    // The right side may bypass any node of the pattern, so whatever stored one climbs out of the pattern.
    for (int x : region) {
      int above = x;
      while (above != f && above != root && nodes[above].inRegion) above = nodes[above].dom;
      for (int z : nodes[x].dominated) plan(z, above != f ? above : z == e ? aboveF : e);
    }
    finishStep(f, e);
  }

  void bubble(int c) {
    const int d = nodes[c].dom, r = create("\"?\"", 2, nodes[d].mayCycle);
    plan(r, nodes[d].dom);
    addToRegion(c);
    for (size_t k = 0; k < region.size(); k++)
      if (region[k] != d)
        for (End parent : nodes[region[k]].parents) addToRegion(parent.node);
    // Both sides share what hangs off the region, except for an alternative that only the choice leads to.
    for (int x : region)
      for (int z : nodes[x].dominated) plan(z, r);
    const bool isOwned[] = {hasOneEdgeIn(arg(c, 0)), hasOneEdgeIn(arg(c, 1))};
    for (int side : {0, 1}) {
      cloneSide(c, d, r, side);
      if (isOwned[side]) plan(arg(c, side), nodes[d].clone);
    }
    finishStep(d, r);
  }

 private:
  // `region` is the pattern of a rewrite, or the paths from d to c with c first. `suspects` may be garbage.
  vector<int> freeIds, region, matched, pending, instance, suspects, holders, erased;
  vector<std::pair<int, int>> planned;

  int create(string_view label, int arity, bool mayCycle) {
    std::string text(label);  // A clone's label lies in `nodes`, which may move.
    const int n = freeIds.empty() ? used++ : freeIds.back();
    if (!freeIds.empty()) freeIds.pop_back();
    if (n == int(nodes.size())) nodes.emplace_back();
    Node& node = nodes[n];
    node.label = std::move(text);
    node.args.resize(arity), node.parents.clear(), node.dominated.clear();
    node.dom = NONE, node.isLive = true, node.mayCycle = mayCycle;
    suspects.push_back(n);
    touch(n);
    return n;
  }
  void link(int n, int i, int target) {
    nodes[n].args[i] = {target, int(nodes[target].parents.size())};
    nodes[target].parents.push_back({n, i});
  }
  void unlink(End edge) {
    vector<End>& parents = nodes[edge.node].parents;
    const End last = parents[edge.place] = parents.back();
    nodes[last.node].args[last.place].place = edge.place;
    parents.pop_back();
  }
  // A step reads the old dominators, so the new ones wait until it ends. Of two plans for a node, the later stands.
  void plan(int n, int dom) { planned.emplace_back(n, dom); }

  void store(int n, int dom) {
    Node& node = nodes[n];
    if (node.dom == dom) return;
    if (node.dom != NONE) {
      vector<int>& siblings = nodes[node.dom].dominated;
      const int last = siblings[node.placeInDom] = siblings.back();
      nodes[last].placeInDom = node.placeInDom;
      siblings.pop_back();
    }
    node.dom = dom;
    touch(n);
    if (dom == NONE) return;
    node.placeInDom = nodes[dom].dominated.size();
    nodes[dom].dominated.push_back(n);
  }
  void addToRegion(int n) {
    if (!nodes[n].inRegion) region.push_back(n);
    nodes[n].inRegion = true;
  }

  // Finds the node under each part of the left side. Those under its symbols make up the region.
  void match(int f, const Term& lhs) {
    matched.assign(lhs.size(), f);
    pending.assign(1, lhs.root);
    for (size_t k = 0; k < pending.size(); k++) {
      const int p = pending[k];
      if (lhs.parts[p].var.empty()) addToRegion(matched[p]);
      for (int i = 0; i < lhs.parts[p].arity; i++) {
        matched[lhs.arg(p, i)] = arg(matched[p], i);
        pending.push_back(lhs.arg(p, i));
      }
    }
  }

  // Clones the region as one argument of r, with that side's alternative in the place of c.
  void cloneSide(int c, int d, int r, int side) {
    const auto onThisSide = [&](int n) { return nodes[n].inRegion ? nodes[n].clone : n; };
    for (int x : region)
      if (x != c) nodes[x].clone = create(nodes[x].label, nodes[x].args.size(), nodes[x].mayCycle);
    nodes[c].clone = onThisSide(arg(c, side));
    for (int x : region) {
      if (x == c) continue;
      const int clone = nodes[x].clone, dom = nodes[x].dom;
      for (size_t i = 0; i < nodes[x].args.size(); i++) link(clone, i, onThisSide(arg(x, i)));
      plan(clone, x == d ? r : nodes[dom != c && nodes[dom].inRegion ? dom : d].clone);
    }
    link(r, side, nodes[d].clone);
  }

  // Puts `replacement` in the place of `old`, erases the garbage, and stores the planned dominators.
  void finishStep(int old, int replacement) {
    if (root == old) root = replacement;
    for (End parent : nodes[old].parents) link(parent.node, parent.place, replacement), touch(parent.node);
    nodes[old].parents.clear();
    suspects.push_back(old);
    while (!suspects.empty()) {
      const int n = suspects.back();
      suspects.pop_back();
      if (n == root || !nodes[n].isLive) continue;
      if (nodes[n].parents.empty()) erase(n);
      else if (nodes[n].mayCycle) eraseIfOnlyCyclesHold(n);
    }
    for (auto [n, dom] : planned)
      if (nodes[n].isLive) store(n, dom);
    store(root, NONE);
    for (int n : erased) store(n, NONE), freeIds.push_back(n);
    for (int n : region) nodes[n].inRegion = false;
    planned.clear(), erased.clear(), region.clear();
  }
  void erase(int n) {
    nodes[n].isLive = false;
    erased.push_back(n);
    for (End edge : nodes[n].args) unlink(edge), suspects.push_back(edge.node);
  }
  // Searches upwards for the root or a node on no cycle. If that node is erased later, its arguments are tried again.
  void eraseIfOnlyCyclesHold(int n) {
    bool isHeld = false;
    holders.assign(1, n);
    nodes[n].isHolder = true;
    for (size_t k = 0; k < holders.size() && !isHeld; k++)
      for (End parent : nodes[holders[k]].parents) {
        if ((isHeld = parent.node == root || !nodes[parent.node].mayCycle)) break;
        if (!nodes[parent.node].isHolder) holders.push_back(parent.node);
        nodes[parent.node].isHolder = true;
      }
    for (int holder : holders) {
      nodes[holder].isHolder = false;
      if (!isHeld) erase(holder);
    }
  }
};

// Answers requests, and commits the fault if there is one.
struct Server {
  Server(bool reportsChanges, string_view fault) : reportsChanges(reportsChanges), fault(fault) {}

  void answer(Reader in) {
    string_view op;
    int site = graph.root;
    in.object([&](string_view key) {
      if (key == "op") op = in.scalar();
      else if (key == "node") site = toInt(in.scalar());
      else if (key == "at") in.array([&] { site = graph.arg(site, toInt(in.scalar())); });
      else if (key == "graph") loaded.read(in);
      else if (key != "rule") in.skip();
      else in.object([&](string_view key) { key == "lhs" ? lhs.read(in) : key == "rhs" ? rhs.read(in) : in.skip(); });
    });
    requests++;
    if (op == "\"rewrite\"" || op == "\"bubble\"") step(op == "\"rewrite\"", site);
    else if (op == "\"load\"") load();
    else if (op == "\"state\"") report(false);
    else if (op == "\"hello\"") hello();
    else out += R"({"error":"unknown op"})";
    out += '\n';
  }
  void flush() {
    for (ssize_t done = 0, count; done < ssize_t(out.size()); done += count)
      if ((count = write(STDOUT_FILENO, out.data() + done, out.size() - done)) < 0) fail("cannot write a reply");
    out.clear();
  }

 private:
  const bool reportsChanges;
  const string_view fault;
  Graph graph;
  Term loaded, lhs, rhs;
  std::string out;
  long requests = 0, steps = 0;
  bool hasLoadedLarge = false, isWrong = false;

  void hello() {
    out += R"({"protocol":1,"name":"native","steps":["rewrite","bubble"],"features":["cycles","choice-rules")";
    out += reportsChanges ? R"(,"changes"]})" : "]}";
  }
  void load() {
    graph.load(loaded);
    hasLoadedLarge |= loaded.size() > 30;
    isWrong = fault == "leftover" && hasLoadedLarge && loaded.size() == 7;
    report(false);
  }
  // The replies so far go out before a crash or a hang, so that the gate blames the right request.
  void step(bool isRewrite, int site) {
    const auto isShared = [&](int side) { return !graph.hasOneEdgeIn(graph.arg(site, side)); };
    if (fault == "crash" && isRewrite && !rhs.parts[rhs.root].var.empty()) flush(), std::abort();
    if ((fault == "hang" && !isRewrite && (isShared(0) || isShared(1))) ||
        (fault == "large-hang" && graph.liveCount() > 3000))
      for (flush();;) pause();
    if (isRewrite) graph.rewrite(site, lhs, rhs);
    else graph.bubble(site);
    steps++;
    isWrong = (fault == "early" && requests >= 42) || (fault == "counter" && steps % 5000 == 0);
    report(reportsChanges);
  }

  // While `isWrong`, an argument of the root is reported as its own dominator. A lone root has none to get wrong.
  void report(bool onlyChanges) {
    int victim = NONE;
    if (isWrong)
      for (End edge : graph.nodes[graph.root].args)
        if (edge.node != graph.root) victim = edge.node;
    if (victim != NONE) graph.touch(victim);
    put(onlyChanges ? R"({"changed":{"root":)" : R"({"graph":{"root":)", graph.root);
    out += R"(,"nodes":[)";
    for (int k = 0, count = onlyChanges ? graph.changed.size() : graph.used; k < count; k++) {
      const int n = onlyChanges ? graph.changed[k] : k;
      const Node& node = graph.nodes[n];
      if (!node.isLive) continue;
      put(out.back() == '[' ? R"({"id":)" : R"(,{"id":)", n);
      out.append(R"(,"label":)").append(node.label).append(R"(,"args":[)");
      for (size_t i = 0; i < node.args.size(); i++) put(i == 0 ? "" : ",", node.args[i].node);
      out += ']';
      if (n != graph.root) put(R"(,"dom":)", n == victim ? n : node.dom);
      out += '}';
    }
    out += "]}}";
    graph.forgetChanges();
  }
  void put(string_view prefix, int number) {
    char digits[12];
    out.append(prefix).append(digits, std::to_chars(digits, digits + sizeof digits, number).ptr - digits);
  }
};

int main(int argc, char** argv) {
  const string_view mode = argc > 1 ? argv[1] : "", fault = argc > 2 ? argv[2] : "";
  const vector<string_view> faults = {"", "early", "counter", "leftover", "crash", "hang", "large-hang"};
  if (argc > 3 || (mode != "changes" && mode != "whole") || std::count(faults.begin(), faults.end(), fault) == 0)
    fail("usage: engine changes|whole [early|counter|leftover|crash|hang|large-hang]");
  Server server(mode == "changes", fault);
  std::string input;
  char chunk[1 << 16];
  for (ssize_t count; (count = read(STDIN_FILENO, chunk, sizeof chunk)) > 0;) {
    size_t start = 0, end = input.size();
    input.append(chunk, count);
    for (; (end = input.find('\n', end)) != input.npos; start = ++end) server.answer(Reader{&input[start]});
    input.erase(0, start);
    server.flush();
  }
}

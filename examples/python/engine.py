"""A term-graph engine that speaks bubblecheck's protocol, with nothing but the standard library.

To stay short, it scans the whole graph at each step. A real engine keeps, for each node, its predecessors and the
nodes that store it as their dominator. The one-letter names are the paper's: a rewrite replaces f by e, and a bubbling
step moves the choice c up to its dominator d, which it replaces by the new choice r.
"""

import gc
import json
import sys
from itertools import count

FEATURES = ["cycles", "choice-rules"]
IDS = count()


class Node:
    __slots__ = "id", "label", "args", "dom"

    def __init__(self, label, dom=None):
        self.id, self.label, self.args, self.dom = next(IDS), label, [], dom


class Engine:
    def load(self, graph):
        nodes = {data["id"]: Node(data["label"]) for data in graph["nodes"]}
        for data in graph["nodes"]:
            nodes[data["id"]].args = [nodes[arg] for arg in data.get("args", [])]
            nodes[data["id"]].dom = nodes.get(data.get("dom"))
        self.root = nodes[graph["root"]]
        self.nodes = self.live()

    def rewrite(self, at, rule):
        old, f = self.nodes, self.node_at(at)
        # The pattern is the nodes that the symbols of the left side match. A variable is bound to the node it matches.
        pattern, bound = set(), {}
        lhs = {part["id"]: part for part in rule["lhs"]["nodes"]}
        pairs = [(lhs[rule["lhs"]["root"]], f)]
        for part, node in pairs:
            if "var" in part:
                bound[part["var"]] = node
            else:
                pattern.add(node)
                pairs += zip((lhs[arg] for arg in part.get("args", [])), node.args)

        # Build the right side. Its fresh nodes store f for now, and get their dominators with the old nodes below.
        rhs = rule["rhs"]["nodes"]
        made = {part["id"]: bound[part["var"]] if "var" in part else Node(part["label"]) for part in rhs}
        e = made[rule["rhs"]["root"]]
        fresh = [made[part["id"]] for part in rhs if "var" not in part]
        for part in rhs:
            if "var" not in part:
                made[part["id"]].args = [made[arg] for arg in part.get("args", [])]
                made[part["id"]].dom = f

        def dominator(node):
            """The right side may bypass any node of the pattern, so follow stored dominators out of it, or up to f.

            A node that arrives at f stores e, which replaces f. If that node is e itself, it takes f's dominator.
            """
            dom = node.dom
            while dom in pattern and dom is not f and dom.dom:
                dom = dom.dom
            return dom if dom is not f else f.dom if node is e else e

        for node, dom in [(node, dominator(node)) for node in old + fresh if node.dom in pattern]:
            node.dom = dom
        self.replace(f, e, old + fresh)

    def bubble(self, at):
        old, c = self.nodes, self.node_at(at)
        d = c.dom
        parents = {node: [] for node in old}
        for node in old:
            for arg in node.args:
                parents[arg].append(node)
        # The region is the nodes on the paths from d to c. `waiting` lists them too, with c first.
        region, waiting = {c}, [c]
        for node in waiting:
            for parent in parents[node] if node is not d else []:
                if parent not in region:
                    region.add(parent)
                    waiting.append(parent)

        r = Node("?", d.dom)
        # A node whose dominator was in the region may now be reached through both sides, so it stores r.
        for node in old:
            if node not in region and node.dom in region:
                node.dom = r
        for alternative in c.args:
            clones = {node: Node(node.label) for node in waiting[1:]}
            renaming = {**clones, c: clones.get(alternative, alternative)}
            for node, clone in clones.items():
                clone.args = [renaming.get(arg, arg) for arg in node.args]
                clone.dom = r if node is d else clones.get(node.dom, clones[d])
            # An alternative with no other edge into it is reached only through the clones of its own side.
            if len(parents[alternative]) == 1 and alternative not in region:
                alternative.dom = clones[d]
            r.args.append(clones[d])
        self.replace(d, r, old)

    def node_at(self, position):
        node = self.root
        for index in position:
            node = node.args[index]
        return node

    def replace(self, old, new, nodes):
        for node in nodes:
            if old in node.args:
                node.args = [new if arg is old else arg for arg in node.args]
        self.root = new if self.root is old else self.root
        self.root.dom = None
        self.nodes = self.live()

    def live(self):
        nodes, seen = [self.root], {self.root}
        for node in nodes:
            for arg in node.args:
                if arg not in seen:
                    seen.add(arg)
                    nodes.append(arg)
        return nodes

    def state(self):
        nodes = [
            {"id": n.id, "label": n.label, "args": [arg.id for arg in n.args], "dom": n.dom and n.dom.id}
            for n in self.nodes
        ]
        return {"root": self.root.id, "nodes": nodes}


def main():
    gc.set_threshold(100_000)  # Python would otherwise spend much of its time looking for dead cycles.
    engine = Engine()
    for line in sys.stdin.buffer:
        request = json.loads(line)
        op = request.pop("op")
        if op == "hello":
            reply = {"protocol": 1, "name": "python-example", "steps": ["rewrite", "bubble"], "features": FEATURES}
        else:
            {"load": engine.load, "rewrite": engine.rewrite, "bubble": engine.bubble}[op](**request)
            reply = {"graph": engine.state()}
        # Replies go to stdout, and must be flushed. Logs go to stderr.
        print(json.dumps(reply, check_circular=False), flush=True)


if __name__ == "__main__":
    main()

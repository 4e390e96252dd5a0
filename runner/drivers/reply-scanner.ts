/**
 * Reads the usual reply, `{"graph":…}` or `{"changed":…}` with no other field, straight from its bytes. That is twice
 * as fast as decoding and `JSON.parse`, which would be the largest cost of checking an outside engine. The scanner
 * refuses nothing: at anything unusual it gives up, and the ordinary reader in replies.ts decides.
 */
import type { Graph, GraphNode } from "../../model/formats/data.js";
import type { Id } from "../../model/graph.js";

interface PlainReply {
  field: "graph" | "changed";
  graph: Graph;
}

/** `line` must end in its newline. The result is what `JSON.parse` would give, with absent fields undefined. */
export function scanReply(line: Buffer): PlainReply | undefined {
  return new Scanner(line).reply();
}

const bytesOf = (text: string): number[] => [...Buffer.from(text)];

const [SPACE, RETURN, QUOTE, BACKSLASH, ZERO, NINE, COMMA, COLON] = bytesOf(' \r"\\09,:');
const [OPEN, CLOSE, OPEN_LIST, CLOSE_LIST] = bytesOf("{}[]");
const [GRAPH, CHANGED, ROOT, NODES, ID, LABEL, ARGS, DOM, NULL] = [
  ...["graph", "changed", "root", "nodes", "id", "label", "args", "dom"].map((key) => `"${key}"`),
  "null",
].map(bytesOf);

/** A number of up to this many digits is a safe integer. */
const MOST_DIGITS = 15;

/** A cache of decoded strings, by the hash of their bytes. The same few labels come again and again. */
const recent = Array.from({ length: 4096 }, () => ({ bytes: bytesOf('""'), text: "" }));

class Scanner {
  private at = 0;
  private hasGivenUp = false;

  constructor(private readonly line: Buffer) {}

  reply(): PlainReply | undefined {
    this.expect(OPEN);
    const field = this.takeKey(GRAPH) ? "graph" : this.takeKey(CHANGED) ? "changed" : undefined;
    const graph = field && this.graph();
    this.expect(CLOSE);
    this.take(RETURN);
    return field && graph && !this.hasGivenUp && this.at === this.line.length - 1 ? { field, graph } : undefined;
  }

  private graph(): Graph | undefined {
    let root: Id | undefined;
    let nodes: GraphNode[] | undefined;
    this.expect(OPEN);
    do {
      if (this.takeKey(ROOT)) root = this.id();
      else if (this.takeKey(NODES)) nodes = this.nodes();
      else this.giveUp();
    } while (this.take(COMMA));
    this.expect(CLOSE);
    return root === undefined || nodes === undefined ? undefined : { root, nodes };
  }

  private nodes(): GraphNode[] {
    const nodes: GraphNode[] = [];
    this.expect(OPEN_LIST);
    if (this.take(CLOSE_LIST)) return nodes;
    do nodes.push(this.node());
    while (this.take(COMMA));
    this.expect(CLOSE_LIST);
    return nodes;
  }

  private node(): GraphNode {
    let id: Id | undefined;
    let label: string | undefined;
    let args: Id[] | undefined;
    let dom: Id | null | undefined;
    this.expect(OPEN);
    do {
      if (this.takeKey(ID)) id = this.id();
      else if (this.takeKey(LABEL)) label = this.string();
      else if (this.takeKey(ARGS)) args = this.ids();
      else if (this.takeKey(DOM)) dom = this.takeWord(NULL) ? null : this.id();
      else this.giveUp();
    } while (this.take(COMMA));
    this.expect(CLOSE);
    if (id === undefined || label === undefined) this.giveUp();
    return { id: id ?? 0, label: label ?? "", args, dom };
  }

  private ids(): Id[] {
    this.expect(OPEN_LIST);
    if (this.take(CLOSE_LIST)) return [];
    const ids = [this.id()];
    while (this.take(COMMA)) ids.push(this.id());
    this.expect(CLOSE_LIST);
    return ids;
  }

  private id(): Id {
    const { line } = this;
    const first = this.peek();
    if (first === QUOTE) return this.string();
    let { at } = this;
    let value = 0;
    for (; line[at] >= ZERO && line[at] <= NINE; at++) value = 10 * value + (line[at] - ZERO);
    const digits = at - this.at;
    this.at = at;
    if (digits === 0 || digits > MOST_DIGITS || (digits > 1 && first === ZERO)) this.giveUp();
    return value;
  }

  private string(): string {
    const { line } = this;
    if (this.peek() !== QUOTE) return this.giveUp();
    let end = this.at + 1;
    let hash = 0;
    for (; end < line.length && line[end] !== QUOTE; end += line[end] === BACKSLASH ? 2 : 1)
      hash = (31 * hash + line[end]) & (recent.length - 1);
    if (this.takeWord(recent[hash].bytes)) return recent[hash].text;
    try {
      recent[hash].text = JSON.parse(line.toString("utf8", this.at, end + 1));
    } catch {
      return this.giveUp();
    }
    recent[hash].bytes = [];
    for (let i = this.at; i <= end; i++) recent[hash].bytes.push(line[i]);
    this.at = end + 1;
    return recent[hash].text;
  }

  private takeKey(key: readonly number[]): boolean {
    if (!this.takeWord(key)) return false;
    this.expect(COLON);
    return true;
  }

  /** Takes `word` if it comes next. No word holds a newline, so the comparison stops at the end of the line. */
  private takeWord(word: readonly number[]): boolean {
    this.peek();
    const { line, at } = this;
    for (let i = 0; i < word.length; i++) if (line[at + i] !== word[i]) return false;
    this.at += word.length;
    return true;
  }

  /** Takes `byte` if it comes next. */
  private take(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.at++;
    return true;
  }

  private expect(byte: number): void {
    if (!this.take(byte)) this.giveUp();
  }

  /** Skips spaces, and gives the next byte without taking it. */
  private peek(): number {
    while (this.line[this.at] === SPACE) this.at++;
    return this.line[this.at];
  }

  /** Jumps to the newline, where nothing more can be taken, so that every loop ends. */
  private giveUp(): "" {
    this.hasGivenUp = true;
    this.at = this.line.length - 1;
    return "";
  }
}

/** Breaks long SMT-LIB commands into indented lines, for people who read the obligations. */

type Tree = string | Tree[];

const WIDTH = 110;

export function layOut(text: string): string {
  return text
    .split("\n")
    .map((line) => (line.startsWith("(") ? format(parseCommand(line), "") : line))
    .join("\n");
}

export function parseCommand(command: string): Tree {
  const stack: Tree[][] = [[]];
  for (const token of command.match(/[()]|[^\s()]+/g) ?? []) {
    if (token === "(") stack.push([]);
    else {
      const finished = token === ")" ? (stack.pop() ?? []) : token;
      stack[stack.length - 1].push(finished);
    }
  }
  return stack[0][0];
}

function flat(tree: Tree): string {
  return typeof tree === "string" ? tree : `(${tree.map(flat).join(" ")})`;
}

function format(tree: Tree, indent: string): string {
  const line = flat(tree);
  if (typeof tree === "string" || indent.length + line.length <= WIDTH) return line;
  const heads = tree[0] === "define-fun" ? 4 : tree[0] === "forall" ? 2 : 1;
  const rest = tree.slice(heads).map((child) => `\n${indent}  ${format(child, `${indent}  `)}`);
  return `(${tree.slice(0, heads).map(flat).join(" ")}${rest.join("")})`;
}

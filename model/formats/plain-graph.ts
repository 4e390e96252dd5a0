/**
 * A fast path past `graphSchema`, which costs more than checking the dominators does. It accepts a graph that has only
 * the known keys. Anything else goes to the schema, which decides and words the complaint.
 */
import type { Graph } from "./data.js";

function isId(value: unknown): boolean {
  return Number.isSafeInteger(value) || typeof value === "string";
}

/** Whether `graphSchema` would give `value` back as it is, and no key of it could be a misspelling. */
export function isPlainGraph(value: unknown): value is Graph {
  if (typeof value !== "object" || value === null || Object.keys(value).length !== 2) return false;
  const { root, nodes } = value as Record<string, unknown>;
  if (!isId(root) || !Array.isArray(nodes)) return false;
  for (let n = 0; n < nodes.length; n++) if (!isPlainNode(nodes[n])) return false;
  return true;
}

function isPlainNode(node: unknown): boolean {
  if (typeof node !== "object" || node === null) return false;
  for (const key in node) if (key !== "id" && key !== "label" && key !== "args" && key !== "dom") return false;
  const { id, label, args, dom } = node as Record<string, unknown>;
  if (!isId(id) || typeof label !== "string" || !(dom === undefined || dom === null || isId(dom))) return false;
  if (args === undefined) return true;
  if (!Array.isArray(args)) return false;
  for (let i = 0; i < args.length; i++) if (!isId(args[i])) return false;
  return true;
}

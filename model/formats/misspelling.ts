/**
 * A file may hold fields of its own, which are ignored. But a node that has `Args` or `children` in place of `args`
 * would then be read as a leaf, and all below it would go unchecked. This finds such a key: it resembles a field that
 * is absent, and holds the sort of value that belongs there.
 */
import * as z from "zod";

type Sort = "list" | "object" | "scalar";

/** What a schema says of the keys in a value. A list has the fields of its items. */
interface Layout {
  sort: Sort;
  fields: Map<string, Layout>;
}

interface Misspelling {
  /** The way to the object that has the key. */
  path: (string | number)[];
  key: string;
  meant: string;
}

const SYNONYMS: Record<string, string> = {
  args: "arguments children child kids successors succs succ operands params parameters edges outedges targets subterms",
  dom: "dominator idom immediatedominator storeddominator domid dominatedby",
  step: "action operation transition request",
  rewrite: "rewriting rewritten rewritestep onrewrite fixdominator",
  bubble: "bubbling bubblestep onbubble",
};

export function misspellingIn(schema: z.ZodType, value: unknown): Misspelling | undefined {
  return search(layoutOf(schema), value);
}

function search(layout: Layout, value: unknown): Misspelling | undefined {
  if (layout.fields.size === 0 || typeof value !== "object" || value === null) return undefined;
  const entries = value as Record<string | number, unknown>;
  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    const inner = typeof key === "number" ? layout : layout.fields.get(key);
    const meant = inner ? undefined : meaningOf(String(key), entries, layout);
    if (meant) return { path: [], key: String(key), meant };
    const found = inner && search(inner, entries[key]);
    if (found) return { ...found, path: [key, ...found.path] };
  }
  return undefined;
}

function meaningOf(key: string, object: Record<string, unknown>, { fields }: Layout): string | undefined {
  for (const [known, { sort }] of fields) {
    if ((object[known] ?? undefined) === undefined && sortOf(object[key]) === sort && resembles(key, known))
      return known;
  }
  return undefined;
}

/** Undefined for null and for an empty list or object, since ignoring one of those loses nothing. */
function sortOf(value: unknown): Sort | undefined {
  if (typeof value !== "object") return value === undefined ? undefined : "scalar";
  if (value === null || Object.keys(value).length === 0) return undefined;
  return Array.isArray(value) ? "list" : "object";
}

/** Whether `key` may be meant as `known`: it differs in case or separators, or by one slip, or is a synonym. */
export function resembles(key: string, known: string): boolean {
  const [plain, wanted] = [key, known].map((text) => text.toLowerCase().replace(/[\s_-]/g, ""));
  if (plain === wanted || SYNONYMS[known]?.split(" ").includes(plain)) return true;
  // A short name such as `dom` is one slip away from too many unrelated words.
  return wanted.length > 3 && isOneSlipApart(plain, wanted);
}

/** A letter added, dropped or changed, or two neighbours swapped. */
function isOneSlipApart(a: string, b: string): boolean {
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  const [x, y] = [a.slice(i), b.slice(i)];
  return x.slice(1) === y || x === y.slice(1) || x.slice(1) === y.slice(1) || x[1] + x[0] + x.slice(2) === y;
}

const layouts = new WeakMap<z.core.$ZodType, Layout>();

function layoutOf(schema: z.core.$ZodType): Layout {
  const layout = layouts.get(schema) ?? buildLayout(schema);
  layouts.set(schema, layout);
  return layout;
}

function buildLayout(schema: z.core.$ZodType): Layout {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodNullable) return layoutOf(schema.unwrap());
  if (schema instanceof z.ZodPipe) return layoutOf(schema.in);
  if (schema instanceof z.ZodArray) return { ...layoutOf(schema.element), sort: "list" };
  if (schema instanceof z.ZodUnion) {
    const options = schema.options.map(layoutOf);
    return { sort: options[0].sort, fields: new Map(options.flatMap(({ fields }) => [...fields])) };
  }
  if (!(schema instanceof z.ZodObject)) return { sort: "scalar", fields: new Map() };
  return {
    sort: "object",
    fields: new Map(Object.entries(schema.shape).map(([key, field]) => [key, layoutOf(field)])),
  };
}

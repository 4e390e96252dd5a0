/** JSON that a person can read: whatever fits on a line, such as a node, stays on one. */
export function formatJson(value: unknown): string {
  return `${laidOut(value, "")}\n`;
}

function laidOut(value: unknown, indent: string): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const inner = `${indent}  `;
  // Nobody reads a thousand nodes, and laying out a million would take longer than checking them.
  if (Array.isArray(value) && (value.length > 1000 || value.every((item) => typeof item === "number")))
    return JSON.stringify(value);
  const items = Array.isArray(value)
    ? value.map((item) => laidOut(item, inner))
    : Object.entries(value).flatMap(([key, item]) =>
        item === undefined ? [] : [`${JSON.stringify(key)}: ${laidOut(item, inner)}`],
      );
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  const fits = items.reduce((length, item) => length + item.length + 2, indent.length) <= 100;
  return fits
    ? `${open}${items.join(", ")}${close}`
    : `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;
}

/** Text in lines of limited width. */

/** As many items on each line as fit. */
export function fill(items: readonly string[], separator: string, width: number): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + separator.length + item.length <= width)
      lines[lines.length - 1] += separator + item;
    else lines.push(item);
  }
  return lines;
}

export function wrapped(text: string, width: number): string[] {
  return fill(text.split(" "), " ", width);
}

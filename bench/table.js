/** Prints a row of a Markdown table. A number gets one decimal. */
export const row = (...cells) => console.log(`| ${cells.map((cell) => cell.toFixed?.(1) ?? cell).join(" | ")} |`);

/** Of an even count, the greater of the two in the middle. */
export const median = (numbers) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];

/**
 * V8 reads an array fastest if it was never empty in places, and recompiles a function for each kind of array that it
 * meets. So arrays are cut from these, which grow to the longest that was needed.
 */
const stock = { zeros: [0], minusOnes: [-1], blanks: [""] };

function atLeast<T>(length: number, array: T[]): T[] {
  return array.length >= length ? array : atLeast(length, array.concat(array));
}

/** An array of `length` empty strings. */
export function blanks(length: number): string[] {
  stock.blanks = atLeast(length, stock.blanks);
  return stock.blanks.slice(0, length);
}

/** An array of `length` equal integers. */
export function filled(length: number, value: number): number[] {
  if (value === -1) {
    stock.minusOnes = atLeast(length, stock.minusOnes);
    return stock.minusOnes.slice(0, length);
  }
  stock.zeros = atLeast(length, stock.zeros);
  const array = stock.zeros.slice(0, length);
  if (value !== 0) for (let i = 0; i < length; i++) array[i] = value | 0;
  return array;
}

/** The integers from 0, up to but without `length`. */
export function countTo(length: number): number[] {
  const numbers = filled(length, 0);
  for (let n = 0; n < length; n++) numbers[n] = n;
  return numbers;
}

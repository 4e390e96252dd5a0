/**
 * Arrays of a given length that V8 keeps fast. `new Array(length)` has holes, which makes it slower to read even after
 * it is filled, and a function that meets both kinds of array is compiled again. A slice of an array without holes has
 * none. So new arrays are sliced from these, each of which is doubled whenever it is too short.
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

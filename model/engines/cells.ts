/** Arrays of integers, in which a cell that was never written holds NONE. */
import { NONE } from "../graph.js";

/**
 * An array with room for any graph of the exhaustive search, which therefore never grows it. That matters for speed: V8
 * leaves a call that was never made out of its compiled code, and so need not check whether the array has been replaced.
 */
export function emptyCells(): Int32Array {
  return new Int32Array(512).fill(NONE);
}

/** An array cut from Node.js's pool of small buffers, which costs far less than memory of its own. */
export function pooledCells(length: number): Int32Array {
  const { buffer, byteOffset } = Buffer.allocUnsafe(length * Int32Array.BYTES_PER_ELEMENT);
  return new Int32Array(buffer, byteOffset, length).fill(NONE);
}

/** A longer copy of `cells`. */
export function grown(cells: Int32Array, length: number): Int32Array {
  const larger = new Int32Array(length).fill(NONE);
  larger.set(cells);
  return larger;
}

/** Arrays of integers, in which a cell that was never written holds NONE. */
import { NONE } from "../graph.js";

/**
 * An array with room for any graph of the exhaustive search, which therefore never grows it. That matters for speed: V8
 * leaves a call that was never made out of its compiled code, and so need not check whether the array has been replaced.
 */
export function emptyCells(): Int32Array {
  return new Int32Array(512).fill(NONE);
}

const POOL_BYTES = 8192;

let pool = { buffer: new ArrayBuffer(0), free: 0 };

/** An array cut from a pool, which costs far less than memory of its own. */
export function pooledCells(length: number): Int32Array {
  const bytes = length * Int32Array.BYTES_PER_ELEMENT;
  if (pool.free < bytes) {
    const free = Math.max(bytes, POOL_BYTES);
    pool = { buffer: new ArrayBuffer(free), free };
  }
  pool.free -= bytes;
  return new Int32Array(pool.buffer, pool.free, length).fill(NONE);
}

/** A longer copy of `cells`. */
export function grown(cells: Int32Array, length: number): Int32Array {
  const larger = new Int32Array(length).fill(NONE);
  larger.set(cells);
  return larger;
}

/**
 * A map in which one key can be deleted and set again any number of times, each in constant time. In V8's `Map`, each
 * deletion lengthens that key's hash chain until the whole table is rebuilt. An engine that overwrites a node in place
 * reuses its id at every step, so with a `Map` each step would take time in proportion to the heap.
 */
export class SteadyMap<Key, Value extends object> {
  size = 0;
  /** A deleted key stays for a while, without a value. */
  private entries = new Map<Key, Value | undefined>();

  get(key: Key): Value | undefined {
    return this.entries.get(key);
  }

  has(key: Key): boolean {
    return this.get(key) !== undefined;
  }

  /** The key must have no value. */
  add(key: Key, value: Value): void {
    this.entries.set(key, value);
    this.size++;
  }

  delete(key: Key): void {
    if (!this.has(key)) return;
    this.entries.set(key, undefined);
    this.size--;
    // Stryker disable next-line all: when deleted keys are dropped changes only the time and the memory
    if (this.entries.size > 2 * this.size + 1000)
      this.entries = new Map([...this.entries].filter(([, value]) => value));
  }

  values(): Value[] {
    return [...this.entries.values()].filter((value) => value !== undefined);
  }
}

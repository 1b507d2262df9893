import { compareValues, keyOf } from "../compare.ts";
import { KeyTable } from "../key-table.ts";
import type { Value } from "../vector.ts";

interface Entry {
  readonly value: Value;
  copies: number;
  /** Its place in the heap. */
  at: number;
}

/** Values that come and go, with the commonest at the top of a heap. The heap is not ordered until it is first read. */
export class Frequencies {
  /** 1 if ties go to the smallest value, -1 if to the greatest. */
  readonly #direction: number;
  readonly #entries = new KeyTable<Entry>();
  readonly #heap: Entry[] = [];
  #ordered = false;

  constructor(direction: number) {
    this.#direction = direction;
  }

  add(value: Value): void {
    const key = keyOf(value);
    let entry = this.#entries.get(key);
    if (entry === undefined) {
      entry = { value: value === 0 ? 0 : value, copies: 0, at: this.#heap.length };
      this.#entries.set(key, entry);
      this.#heap.push(entry);
    }
    entry.copies++;
    if (this.#ordered) this.#raise(entry);
  }

  remove(value: Value): void {
    const key = keyOf(value);
    const entry = this.#entries.get(key) as Entry;
    let moved = entry;
    if (--entry.copies === 0) {
      this.#entries.delete(key);
      moved = this.#heap[this.#heap.length - 1];
      this.#swap(entry, moved);
      this.#heap.pop();
      if (moved === entry) return;
    }
    if (!this.#ordered) return;
    this.#raise(moved);
    this.#lower(moved);
  }

  /** Null when there are no values. */
  commonest(): Value {
    const heap = this.#heap;
    if (!this.#ordered) for (let i = (heap.length >> 1) - 1; i >= 0; i--) this.#lower(heap[i]);
    this.#ordered = true;
    return heap.length > 0 ? heap[0].value : null;
  }

  #raise(entry: Entry): void {
    while (entry.at > 0) {
      const parent = this.#heap[(entry.at - 1) >> 1];
      if (!this.#beats(entry, parent)) return;
      this.#swap(entry, parent);
    }
  }

  #lower(entry: Entry): void {
    const heap = this.#heap;
    for (let left = 2 * entry.at + 1; left < heap.length; left = 2 * entry.at + 1) {
      const child = left + 1 < heap.length && this.#beats(heap[left + 1], heap[left]) ? heap[left + 1] : heap[left];
      if (!this.#beats(child, entry)) return;
      this.#swap(entry, child);
    }
  }

  #beats(a: Entry, b: Entry): boolean {
    return a.copies === b.copies ? this.#direction * compareValues(a.value, b.value) < 0 : a.copies > b.copies;
  }

  #swap(a: Entry, b: Entry): void {
    const { at } = a;
    a.at = b.at;
    b.at = at;
    this.#heap[a.at] = a;
    this.#heap[b.at] = b;
  }
}

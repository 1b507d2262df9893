import { KeyTable } from "../key-table.ts";

/** Counts the copies of each key. */
export class Tally {
  readonly #copies = new KeyTable<number>();

  /** Whether this is the first copy. */
  add(key: unknown): boolean {
    const copies = this.#copies.get(key) ?? 0;
    this.#copies.set(key, copies + 1);
    return copies === 0;
  }

  /** Whether that was the last copy. */
  remove(key: unknown): boolean {
    const copies = this.#copies.get(key) as number;
    if (copies === 1) this.#copies.delete(key);
    else this.#copies.set(key, copies - 1);
    return copies === 1;
  }
}

type State = readonly unknown[];

/** One state per key, and their merged total, which is kept up to date in O(log keys) without ever subtracting. */
export class MergeTree {
  readonly #empty: State;
  readonly #merge: (a: State, b: State) => State;
  readonly #leaves = new KeyTable<number>();
  readonly #vacant: number[] = [];
  /** From the leaves to the root. */
  readonly #levels: (State | undefined)[][] = [[]];

  constructor(empty: State, merge: (a: State, b: State) => State) {
    this.#empty = empty;
    this.#merge = merge;
  }

  /** Returns the new total. */
  add(key: unknown, state: State): State {
    const leaf = this.#vacant.pop() ?? this.#levels[0].length;
    if (leaf >> (this.#levels.length - 1) !== 0) this.#levels.push([]);
    this.#leaves.set(key, leaf);
    return this.#update(leaf, state);
  }

  /** Returns the new total. */
  remove(key: unknown): State {
    const leaf = this.#leaves.get(key) as number;
    this.#leaves.delete(key);
    this.#vacant.push(leaf);
    return this.#update(leaf, undefined);
  }

  #update(leaf: number, state: State | undefined): State {
    let total = state;
    let at = leaf;
    for (const level of this.#levels) {
      level[at] = total;
      const sibling = level[at ^ 1];
      total = total && sibling ? this.#merge(total, sibling) : (total ?? sibling);
      at >>= 1;
    }
    return total ?? this.#empty;
  }
}

import type { Container } from "../rows/pack.ts";
import type { Batch } from "../vector.ts";
import { type Tuple, toBatch } from "./tuples.ts";

/** What generated code does to its arrays of group states for one batch, in this order. */
export interface GroupStep {
  /** The slots to empty. */
  readonly opened: readonly number[];
  /** The slot that each row is added to. */
  readonly ids: readonly number[];
  /** The slots whose results are final. */
  readonly closed: readonly number[];
  /** The window's start, its end and the other keys, for each of those. */
  readonly keys: Batch;
}

/** Lends places in the arrays of group states, and takes them back, so that the arrays stop growing. */
export class Slots {
  readonly #containers: readonly Container[];
  readonly #free: number[] = [];
  #count = 0;
  #opened: number[] = [];
  #closed: number[] = [];
  #closedKeys: Tuple[] = [];

  constructor(containers: readonly Container[]) {
    this.#containers = containers;
  }

  open(): number {
    const slot = this.#free.pop() ?? this.#count++;
    this.#opened.push(slot);
    return slot;
  }

  close(slot: number, keys: Tuple): void {
    this.#closed.push(slot);
    this.#closedKeys.push(keys);
  }

  /** Ends the batch. Only now can closed slots be lent again. */
  step(ids: readonly number[]): GroupStep {
    const step = { opened: this.#opened, ids, closed: this.#closed, keys: toBatch(this.#closedKeys, this.#containers) };
    for (const slot of this.#closed) this.#free.push(slot);
    this.#opened = [];
    this.#closed = [];
    this.#closedKeys = [];
    return step;
  }
}

import { compareValues } from "../compare.ts";
import { unpack } from "../rows/pack.ts";
import type { Batch, Value } from "../vector.ts";
import type { KeyIds } from "./key-ids.ts";

/** A sort key, by its place among a batch's columns. */
export type KeyColumn = readonly [index: number, sign: number, nullsFirst: boolean];

export interface Order {
  readonly partitionBy: readonly number[];
  readonly ids: KeyIds;
  readonly orderBy: readonly KeyColumn[];
  /** For error messages. */
  readonly text: string;
}

export function compareBy([, sign, nullsFirst]: KeyColumn, a: Value, b: Value): number {
  if (typeof a === "number" && typeof b === "number" && a < b) return -sign;
  if (a === null || b === null) return (+(b === null) - +(a === null)) * (nullsFirst ? 1 : -1);
  return sign * compareValues(a, b);
}

const NONE = -2;
const EARLIER = -1;

/** Checks that each partition's rows come in order. Nothing that a batch does to it lasts unless it is committed. */
export class OrderCheck {
  readonly order: Order;
  /** For each sort key, its value in each partition's last row of earlier batches. */
  readonly #committed: Value[][];
  /** Each partition's last row: one of this batch, or else EARLIER or NONE. */
  readonly #latest: number[] = [];
  /** Pairs of a partition that this batch has rows of, and what `#latest` said before. */
  #touched: number[] = [];
  #partitions: Int32Array = new Int32Array(0);
  #keys: Value[][] = [];
  /** The last key, for as long as the whole feed has been in order; after that, NaN. */
  #highest = -Infinity;

  constructor(order: Order) {
    this.order = order;
    this.#committed = order.orderBy.map(() => []);
  }

  /** Takes and commits a whole batch, if it goes on from the last in one rising order, as most feeds do. */
  acceptIfRising(batch: Batch): boolean {
    const [[index, sign], ...further] = this.order.orderBy;
    const { values, valid, dictionary } = batch.columns[index];
    if (further.length > 0 || sign < 0 || valid || dictionary || Array.isArray(values)) return false;
    let highest = this.#highest;
    for (let row = 0; row < values.length; highest = values[row++]) if (!(values[row] >= highest)) return false;
    this.#highest = highest;
    const ids = this.#identify(batch);
    const [committed] = this.#committed;
    const latest = this.#latest;
    for (let row = 0; row < ids.length; row++) {
      committed[ids[row]] = values[row];
      latest[ids[row]] = EARLIER;
    }
    return true;
  }

  begin(batch: Batch): void {
    this.#keys = this.order.orderBy.map(([index]) => unpack(batch.columns[index]));
    this.#partitions = this.#identify(batch);
  }

  /** The partition of each row. It first undoes what a batch that was never committed has done. */
  #identify({ length, columns }: Batch): Int32Array {
    for (let i = 0; i < this.#touched.length; i += 2) this.#latest[this.#touched[i]] = this.#touched[i + 1];
    this.#touched = [];
    const { ids, count } = this.order.ids.of({
      length,
      columns: this.order.partitionBy.map((index) => columns[index]),
    });
    while (this.#latest.length < count) {
      this.#latest.push(NONE);
      for (const values of this.#committed) values.push(0);
    }
    return ids;
  }

  allows(row: number): boolean {
    const id = this.#partitions[row];
    const previous = this.#latest[id];
    if (previous === NONE) return true;
    const { orderBy } = this.order;
    for (let i = 0; i < orderBy.length; i++) {
      const keys = this.#keys[i];
      const order = compareBy(orderBy[i], previous === EARLIER ? this.#committed[i][id] : keys[previous], keys[row]);
      if (order !== 0) return order < 0;
    }
    return true;
  }

  accept(row: number): void {
    const id = this.#partitions[row];
    if (this.#latest[id] < 0) this.#touched.push(id, this.#latest[id]);
    this.#latest[id] = row;
  }

  commit(): void {
    this.#highest = NaN;
    for (let i = 0; i < this.#touched.length; i += 2) {
      const id = this.#touched[i];
      for (let key = 0; key < this.#keys.length; key++) this.#committed[key][id] = this.#keys[key][this.#latest[id]];
      this.#latest[id] = EARLIER;
    }
    this.#touched = [];
  }
}

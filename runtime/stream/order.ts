import { compareValues } from "../compare.ts";
import { unpack } from "../rows/pack.ts";
import type { Batch, Value } from "../vector.ts";
import { rowKeys } from "./tuples.ts";

/** A sort key, by its place among a batch's columns. */
export type KeyColumn = readonly [index: number, sign: number, nullsFirst: boolean];

export interface Order {
  readonly partitionBy: readonly number[];
  readonly orderBy: readonly KeyColumn[];
  /** For error messages. */
  readonly text: string;
}

export function compareBy([, sign, nullsFirst]: KeyColumn, a: Value, b: Value): number {
  if (a === null || b === null) return (+(b === null) - +(a === null)) * (nullsFirst ? 1 : -1);
  return sign * compareValues(a, b);
}

interface Latest {
  /** The sort keys of the partition's last row in earlier batches. */
  keys: Value[] | undefined;
  /** Its last row in this batch, or -1. */
  row: number;
}

/** Checks that each partition's rows come in order. Nothing that a batch does to it lasts unless it is committed. */
export class OrderCheck {
  readonly order: Order;
  readonly #partitions = new Map<unknown, Latest>();
  #touched: Latest[] = [];
  #latest: Latest[] = [];
  #keys: Value[][] = [];

  constructor(order: Order) {
    this.order = order;
  }

  begin({ length, columns }: Batch): void {
    for (const latest of this.#touched) latest.row = -1;
    this.#touched = [];
    this.#keys = this.order.orderBy.map(([index]) => unpack(columns[index]));
    this.#latest = rowKeys({ length, columns: this.order.partitionBy.map((index) => columns[index]) }).map((key) => {
      let latest = this.#partitions.get(key);
      if (!latest) this.#partitions.set(key, (latest = { keys: undefined, row: -1 }));
      return latest;
    });
  }

  allows(row: number): boolean {
    const { keys, row: previous } = this.#latest[row];
    if (previous < 0 && !keys) return true;
    const { orderBy } = this.order;
    for (let i = 0; i < orderBy.length; i++) {
      const before = previous < 0 ? (keys as Value[])[i] : this.#keys[i][previous];
      const order = compareBy(orderBy[i], before, this.#keys[i][row]);
      if (order !== 0) return order < 0;
    }
    return true;
  }

  accept(row: number): void {
    const latest = this.#latest[row];
    if (latest.row < 0) this.#touched.push(latest);
    latest.row = row;
  }

  commit(): void {
    for (const latest of this.#touched) {
      const keys = (latest.keys ??= []);
      for (let i = 0; i < this.#keys.length; i++) keys[i] = this.#keys[i][latest.row];
    }
  }
}

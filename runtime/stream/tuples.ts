import { keyOf } from "../compare.ts";
import { type Container, pack, unpack } from "../rows/pack.ts";
import type { Batch, Value } from "../vector.ts";

// Rows that have to wait leave their batch, and are held one by one.

export type Tuple = Value[];

export function toTuples({ length, columns }: Batch): Tuple[] {
  const lists = columns.map(unpack);
  const tuples = new Array<Tuple>(length);
  for (let row = 0; row < length; row++) {
    const tuple = new Array<Value>(lists.length);
    for (let i = 0; i < lists.length; i++) tuple[i] = lists[i][row];
    tuples[row] = tuple;
  }
  return tuples;
}

export function toBatch(tuples: readonly Tuple[], containers: readonly Container[]): Batch {
  const columns = containers.map((container, i) =>
    pack(
      tuples.map((tuple) => tuple[i]),
      container,
    ),
  );
  return { length: tuples.length, columns };
}

/** For each row, a key for a Map that is the same for equal rows, in any batch. */
export function rowKeys(batch: Batch): unknown[] {
  if (batch.columns.length === 0) return new Array(batch.length).fill(null);
  const values = batch.columns.length === 1 ? unpack(batch.columns[0]) : toTuples(batch);
  const isNested = Array.isArray(values.find((value) => value !== null));
  return isNested ? values.map(keyOf) : values;
}

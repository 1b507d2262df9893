import type { Batch, Vector } from "../vector.ts";
import { rowKeys } from "./tuples.ts";

/** Numbers the partitions of a stream from 0, as they first appear. The gate and the windows share one. */
export class KeyIds {
  readonly #known = new Map<unknown, number>();
  #columns: readonly Vector[] = [];
  #ids = new Int32Array(0);

  get count(): number {
    return this.#known.size;
  }

  /** The partition of each row. Asking again about the same vectors is free. */
  of(keys: Batch): Int32Array {
    const { length, columns } = keys;
    if (length === this.#ids.length && columns.every((column, i) => column === this.#columns[i])) return this.#ids;
    const known = this.#known;
    const values = rowKeys(keys);
    const ids = new Int32Array(length);
    for (let row = 0; row < length; row++) {
      let id = known.get(values[row]);
      if (id === undefined) known.set(values[row], (id = known.size));
      ids[row] = id;
    }
    this.#columns = columns;
    return (this.#ids = ids);
  }
}

import { type Groups, newId } from "../rows/group.ts";
import type { Batch, Vector } from "../vector.ts";
import { rowKeys } from "./tuples.ts";

/** Numbers the partitions of a stream from 0, as they first appear. The gate and the windows share one. */
export class KeyIds {
  readonly #known = new Map<unknown, number>();
  #columns: readonly Vector[] = [];
  #groups: Groups = { ids: new Int32Array(0), count: 0 };

  /** The partition of each row. Asking again about the same vectors is free. */
  of(keys: Batch): Groups {
    const { length, columns } = keys;
    if (length === this.#groups.ids.length && columns.every((column, i) => column === this.#columns[i]))
      return this.#groups;
    const known = this.#known;
    const values = rowKeys(keys);
    const ids = new Int32Array(length);
    for (let row = 0; row < length; row++) ids[row] = known.get(values[row]) ?? newId(known, values[row]);
    this.#columns = columns;
    return (this.#groups = { ids, count: known.size });
  }
}

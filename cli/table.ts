import type { TableField } from "../compiler/ir/relation.ts";
import type { Batch } from "../runtime/vector.ts";

// Between the formats and the query, values are held as `compiler/ir/types.ts` describes, so no digit is ever lost.

/** An input file, loaded. It has only the columns that were asked for. */
export interface InputTable {
  readonly name: string;
  readonly fields: readonly TableField[];
  readonly batch: Batch;
}

/** A result on its way out. Each batch has a column for each field, and is written before the next is asked for. */
export interface Result {
  readonly fields: readonly TableField[];
  readonly batches: Iterable<Batch> | AsyncIterable<Batch>;
}

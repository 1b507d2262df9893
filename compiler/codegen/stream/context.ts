import type { Expression } from "estree";
import { KeyIds } from "../../../runtime/stream/key-ids.ts";
import { array } from "../../estree/builders.ts";
import { js } from "../../estree/template.ts";
import type { Column, Expr } from "../../ir/expr.ts";
import { storageOf } from "../../ir/types.ts";
import { ValueNumbering } from "../../ir/walk.ts";
import type { Routine } from "../routine.ts";
import { container } from "../storage.ts";

/** What the stages of one stream share. */
export interface StreamContext {
  /** Runs once for each stream, and declares its state. */
  readonly setup: Routine;
  /** The kinds of array that hold the columns. */
  containers(columns: readonly Column[]): Expression;
  /** The stream's `KeyIds` for these partition keys. */
  idsFor(keys: readonly Expr[]): Expression;
}

export function streamContext(setup: Routine, verbatim: ReadonlySet<Column>): StreamContext {
  const numbering = new ValueNumbering();
  const declared = new Map<string, Expression>();
  return {
    setup,
    containers: (columns) =>
      array(columns.map((column) => container(verbatim.has(column) ? "reference" : storageOf(column.type)))),
    idsFor(keys) {
      const ids = declared.get(numbering.ofAll(keys)) ?? setup.declare("partitionIds", js`new ${KeyIds}()`);
      declared.set(numbering.ofAll(keys), ids);
      return ids;
    },
  };
}

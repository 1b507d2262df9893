import { sameType, type Type } from "../../compiler/ir/types.ts";
import type { Vector } from "../../runtime/vector.ts";
import { DataError } from "../errors.ts";
import type { ColumnRequest, Columns, ReadOptions, TypedVector } from "../input/source.ts";
import type { TextColumn } from "../input/text/column.ts";
import { typeColumn } from "../input/text/infer.ts";
import { textOf } from "../output/render.ts";
import type { InputTable } from "../table.ts";
import { buildVector, pieces, valueAt } from "../vectors.ts";
import { named, type TableSchema } from "./job.ts";
import { missingColumn, type OpenTable } from "./open.ts";

export interface LoadedTable extends InputTable {
  /** Every column, those that were not read included. */
  readonly schema: TableSchema;
}

export async function loadTable(table: OpenTable, options: ReadOptions): Promise<LoadedTable> {
  return assemble(table, await table.source.read(requestsFor(table, options)), options);
}

export function requestsFor({ used, source }: OpenTable, { warn }: ReadOptions): ColumnRequest[] {
  return used.flatMap(({ name, index, knownType }) => {
    if (index !== undefined) return [{ index, type: knownType }];
    if (!source.isSparse) throw missingColumn(source, name);
    warn(`No row of ${source.label} has the key \`${name}\`, so that column is NULL.`);
    return [];
  });
}

/** Makes a table of the columns that `requestsFor` asked for. */
export function assemble(
  { name, fields: all, used, source }: OpenTable,
  read: Columns,
  options: ReadOptions,
): LoadedTable {
  let next = 0;
  const columns = used.map((column): TypedVector => {
    const found = column.index === undefined ? undefined : read.columns[next++];
    const type = column.knownType ?? found?.type ?? column.type;
    const vector = found
      ? convert(found, type, { ...read, label: source.label, name: column.name }, options)
      : buildVector(type, read.length, () => null);
    const firstNull = column.nullable ? -1 : (vector.valid?.indexOf(0) ?? -1);
    if (firstNull < 0) return { type, vector };
    const reason = `${read.placeOf(firstNull)}, column \`${column.name}\`: there is no value, and the column is NOT NULL.`;
    throw new DataError("NOT_NULL_ASSERT_VIOLATION", reason);
  });
  const fields = used.map(({ name, nullable }, i) => ({ name, nullable, type: columns[i].type }));
  return {
    name,
    fields,
    batch: { length: read.length, columns: columns.map(({ vector }) => vector) },
    schema: { name, fields: all.map((field) => named(fields, field.name) ?? field) },
  };
}

/** A column that its file gave one type and the user another goes by way of text, which refuses to round or wrap. */
function convert(
  found: TypedVector,
  type: Type,
  { label, name, length, placeOf }: Omit<TextColumn, "blocks" | "conventions">,
  options: ReadOptions,
): Vector {
  if (sameType(found.type, type)) return found.vector;
  const render = textOf(found.type, type.kind === "timestamp_ntz" ? "table" : "cell", options.timeZone);
  function* blocks() {
    for (const piece of pieces({ length, columns: [found.vector] }, 1 << 14)) {
      const values = Array.from({ length: piece.length }, (_, row) => valueAt(piece.columns[0], row));
      yield values.map((value) => (value === null ? null : render(value as never)));
    }
  }
  const none = new Set<string>();
  const conventions = { nulls: none, placeholders: none, mark: "." } as const;
  return typeColumn({ label, name, length, blocks, placeOf, conventions }, type, options, "whole").vector;
}

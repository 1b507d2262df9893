import { fail } from "../errors.ts";
import type { Batch } from "../vector.ts";
import { arrowColumns } from "./arrow.ts";
import type { ArrowTable } from "./arrow-format.ts";
import { rejectColumn } from "./cells.ts";
import { columnLength, readColumn } from "./column.ts";
import { isIterable, isObject, type Keyed, lookUp } from "./objects.ts";
import type { InputField } from "./types.ts";

/** The table of that name, or undefined if the caller passed none. A query's only table may be the input itself. */
export function findTable(input: unknown, name: string, isOnly: boolean): unknown {
  if (input == null) return undefined;
  if (!isObject(input) || isIterable(input)) {
    return isOnly ? input : fail("INVALID_INPUT", `pass tables by name: { ${name}: rows }`);
  }
  const named = lookUp(input, name);
  return isOnly && !isObject(named) && input.columns ? input : named;
}

/** The columns by name, unless the table is made of rows. */
export function columnsOfTable(table: unknown, name: string): Keyed | undefined {
  if (table === undefined) fail("TABLE_OR_VIEW_NOT_FOUND", `table \`${name}\` is not in the input`);
  if (isObject(table)) {
    if (table.getChild) return arrowColumns(table as unknown as ArrowTable);
    if (isIterable(table)) return undefined;
    if (isObject(table.columns) && !isIterable(table.columns)) return table.columns;
  }
  fail("INVALID_INPUT", `table \`${name}\` is not rows, Arrow or { columns }`);
}

export function readTable(
  table: unknown,
  name: string,
  fields: readonly InputField[],
  readRows: (rows: readonly unknown[], rowsBefore: number) => Batch,
): Batch {
  const columns = columnsOfTable(table, name);
  if (!columns) return readRows(Array.isArray(table) ? table : [...(table as Iterable<unknown>)], 0);

  let length: number | undefined;
  for (const key in columns) {
    const place = { table: name, name: key };
    const own = columnLength(columns[key], place);
    length ??= own;
    if (own !== length) rejectColumn(place, `has ${own} rows, not ${length}`);
  }
  // With no columns, only the table itself can say how many rows it has.
  length ??= Math.max(0, ((table as Keyed).length as number) | 0);
  const read = (field: InputField) =>
    readColumn(lookUp(columns, field.name) ?? (length ? rejectColumn(field, "is missing") : []), field);
  return { length, columns: fields.map(read) };
}

/** The input with those of the named tables that are iterators drawn into arrays, so that they can be read again. */
export function rereadable(input: unknown, names: readonly string[]): unknown {
  const isOnly = names.length === 1;
  const tables = names.map((name) => findTable(input, name, isOnly));
  if (!tables.some(isLazy)) return input;
  return Object.fromEntries(tables.map((table, i) => [names[i], isLazy(table) ? [...table] : table]));
}

function isLazy(table: unknown): table is Iterable<unknown> {
  return !Array.isArray(table) && isIterable(table) && !("getChild" in table);
}

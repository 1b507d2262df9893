import { allValid } from "../vector.ts";
import type { ArrowChunk, ArrowColumn, ArrowTable, ArrowType } from "./arrow-format.ts";
import * as arrow from "./arrow-format.ts";
import { rejectColumn } from "./cells.ts";
import { fromInt64s, type Int64s } from "./int64.ts";
import { isObject, type Keyed } from "./objects.ts";
import type { ColumnParts, InputField, List } from "./types.ts";

export function arrowColumns(table: ArrowTable): Keyed {
  return Object.fromEntries(table.schema.fields.map(({ name }) => [name, table.getChild(name)]));
}

export function isArrowColumn(column: unknown): column is ArrowColumn {
  return isObject(column) && isObject(column.type) && Array.isArray(column.data);
}

/** An Arrow column in the form that callers pass columns in, sharing its memory where the layouts agree. */
export function arrowParts(column: ArrowColumn, field: InputField): ColumnParts {
  const read = chunkReader(column.type, field);
  if (!read) return { values: [...column] };

  let valid: Uint8Array | undefined;
  let dictionary: unknown[] | undefined;
  let lastDictionary: ArrowColumn | undefined;
  let firstEntry = 0;
  let row = 0;
  const pieces = column.data.map((chunk) => {
    if (chunk.nullCount) {
      valid ??= allValid(column.length);
      const bits = chunk.nullBitmap ?? chunk.validity;
      for (let i = 0, at = chunk.offset ?? 0; i < chunk.length; i++, at++)
        valid[row + i] = (bits[at >> 3] >> (at & 7)) & 1;
    }
    row += chunk.length;
    if (chunk.dictionary !== lastDictionary) {
      lastDictionary = chunk.dictionary as ArrowColumn;
      const entries = arrowParts(lastDictionary, field);
      dictionary ??= [];
      firstEntry = dictionary.length;
      for (let i = 0; i < entries.values.length; i++)
        dictionary.push(entries.valid?.[i] === 0 ? null : entries.values[i]);
    }
    const piece = read(chunk);
    return firstEntry ? Int32Array.from(piece as number[], (code) => code + firstEntry) : piece;
  });
  return { values: joined(pieces, column.length), valid, dictionary };
}

/** Undefined for the types that are left to the library's own iterator. */
function chunkReader(type: ArrowType, field: InputField): ((chunk: ArrowChunk) => List) | undefined {
  const { typeId, precision, unit } = type;
  const isNumber = typeId === arrow.DICTIONARY || typeId === arrow.INTEGER || (typeId === arrow.FLOATING && precision);
  if (isNumber) return readNumbers;
  if (typeId === arrow.TIMESTAMP || typeId === arrow.DURATION) {
    return (chunk) => fromInt64s(chunk.values as Int64s, chunk.length, unit);
  }
  const reader = field.codec.arrowReader?.(type);
  return !reader && typeId === arrow.DECIMAL ? rejectColumn(field, `is DECIMAL, not ${field.type}`) : reader;
}

export function readNumbers({ values, length }: ArrowChunk): List {
  if (length === 0) return [];
  return typeof values[0] === "bigint" ? fromInt64s(values as Int64s, length) : values.subarray(0, length);
}

function joined(pieces: readonly List[], length: number): List {
  if (pieces.length === 1) return pieces[0];
  const areInts = pieces.every((piece) => piece instanceof Int32Array);
  const values = new (areInts ? Int32Array : pieces.some(Array.isArray) ? Array : Float64Array)(length) as unknown[];
  let row = 0;
  for (const piece of pieces) for (let i = 0; i < piece.length; i++) values[row++] = piece[i];
  return values;
}

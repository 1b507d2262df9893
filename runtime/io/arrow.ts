import type { ArrowChunk, ArrowColumn, ArrowTable, ArrowType } from "./arrow-format.ts";
import * as arrow from "./arrow-format.ts";
import { rejectColumn } from "./cells.ts";
import { fromInt64s, type Int64s } from "./int64.ts";
import { isObject, type Keyed } from "./objects.ts";
import type { ColumnParts, InputField, List } from "./types.ts";

/** Engines refuse strings much longer than this. */
const LONGEST_TEXT = 0x1000_0000;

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
      valid ??= new Uint8Array(column.length).fill(1);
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
  switch (type.typeId) {
    case arrow.DICTIONARY:
    case arrow.INTEGER:
      return readNumbers;
    case arrow.FLOATING:
      return type.precision ? readNumbers : undefined;
    case arrow.INTERVAL:
      return type.unit ? undefined : readNumbers;
    case arrow.DATE:
      return type.unit
        ? readNumbers
        : (chunk) => new Float64Array(readNumbers(chunk) as number[]).map((days) => days * 864e5);
    case arrow.TIMESTAMP:
    case arrow.DURATION:
      return (chunk) => fromInt64s(chunk.values as Int64s, chunk.length, type.unit);
    case arrow.UTF8:
    case arrow.LARGE_UTF8:
      return readStrings;
    case arrow.DECIMAL:
      return (chunk) =>
        field.codec.arrowDecimals?.(chunk, type) ?? rejectColumn(field, `is DECIMAL, not ${field.type}`);
    default:
      return undefined;
  }
}

function readNumbers({ values, length }: ArrowChunk): List {
  if (length === 0) return [];
  return typeof values[0] === "bigint" ? fromInt64s(values as Int64s, length) : values.subarray(0, length);
}

function readStrings(chunk: ArrowChunk): List {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  const offsets = chunk.valueOffsets ?? chunk.offsets;
  const start = (index: number) => Number(offsets[index]);
  const decode = (from: number, to: number) =>
    decoder.decode(chunk.values.subarray(start(from), start(to)) as Uint8Array);
  const base = start(0);
  const size = start(chunk.length) - base;
  // Where each byte is a character, one decoding serves every row.
  const text = size < LONGEST_TEXT ? decode(0, chunk.length) : "";
  const strings = new Array<string>(chunk.length);
  for (let i = 0; i < chunk.length; i++) {
    strings[i] = text.length === size ? text.slice(start(i) - base, start(i + 1) - base) : decode(i, i + 1);
  }
  return strings;
}

function joined(pieces: readonly List[], length: number): List {
  if (pieces.length === 1) return pieces[0];
  const areInts = pieces.every((piece) => piece instanceof Int32Array);
  const values = new (areInts ? Int32Array : pieces.some(Array.isArray) ? Array : Float64Array)(length) as unknown[];
  let row = 0;
  for (const piece of pieces) for (let i = 0; i < piece.length; i++) values[row++] = piece[i];
  return values;
}

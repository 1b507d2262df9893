import { rejectColumn } from "./cells.ts";
import { fromInt64s, type Int64s } from "./int64.ts";
import { isObject, type Keyed } from "./objects.ts";
import type { ColumnParts, InputField, List } from "./types.ts";

// What apache-arrow and flechette have in common. Where they differ, apache-arrow's name comes first.

export interface ArrowTable {
  readonly schema: { readonly fields: readonly { readonly name: string }[] };
  getChild(name: string): unknown;
}

export interface ArrowColumn extends Iterable<unknown> {
  readonly type: ArrowType;
  readonly length: number;
  readonly data: readonly ArrowChunk[];
}

export interface ArrowType {
  readonly typeId: number;
  readonly bitWidth: number;
  readonly precision: number;
  readonly scale: number;
  readonly unit: number;
  readonly isSigned?: boolean;
  readonly signed?: boolean;
  readonly timezone?: string | null;
  readonly dictionary: ArrowType;
}

export interface ArrowChunk {
  readonly length: number;
  readonly nullCount: number;
  /** Of a slice, in bits. Only bitmaps need it: the other buffers are sliced already. */
  readonly offset?: number;
  readonly values: Uint8Array | Int32Array | Float64Array | Int64s;
  readonly nullBitmap?: Uint8Array;
  readonly validity: Uint8Array;
  readonly valueOffsets?: ArrayLike<number | bigint>;
  readonly offsets: ArrayLike<number | bigint>;
  readonly dictionary?: ArrowColumn;
}

// Type ids, from Arrow's Schema.fbs.
export const DICTIONARY = -1;
export const INTEGER = 2;
export const FLOATING = 3;
export const UTF8 = 5;
export const DECIMAL = 7;
export const DATE = 8;
export const TIMESTAMP = 10;
export const INTERVAL = 11;
export const DURATION = 18;
export const LARGE_UTF8 = 20;

/** Engines refuse strings much longer than this. */
const LONGEST_TEXT = 2 ** 28;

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
      unpackBits(chunk, valid.subarray(row));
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
    case DICTIONARY:
    case INTEGER:
      return readNumbers;
    case FLOATING:
      return type.precision ? readNumbers : undefined;
    case INTERVAL:
      return type.unit ? undefined : readNumbers;
    case DATE:
      return type.unit
        ? readNumbers
        : (chunk) => new Float64Array(readNumbers(chunk) as number[]).map((days) => days * 864e5);
    case TIMESTAMP:
    case DURATION:
      return (chunk) => fromInt64s(chunk.values as Int64s, chunk.length, type.unit);
    case UTF8:
    case LARGE_UTF8:
      return readStrings;
    case DECIMAL:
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

function unpackBits({ length, offset = 0, nullBitmap, validity }: ArrowChunk, valid: Uint8Array): void {
  const bits = nullBitmap ?? validity;
  for (let i = 0; i < length; i++) valid[i] = (bits[(offset + i) >> 3] >> ((offset + i) & 7)) & 1;
}

function joined(pieces: readonly List[], length: number): List {
  if (pieces.length === 1) return pieces[0];
  if (pieces.some(Array.isArray)) return pieces.flatMap((piece) => [...piece]);
  const values = new (pieces.every((piece) => piece instanceof Int32Array) ? Int32Array : Float64Array)(length);
  let row = 0;
  for (const piece of pieces) {
    values.set(piece as number[], row);
    row += piece.length;
  }
  return values;
}

import {
  Type as Arrow,
  type Batch as ArrowBatch,
  type Column,
  type DataType,
  IntervalUnit,
  Precision,
  type Table,
  tableFromIPC,
} from "@uwdata/flechette";
import type { TableField } from "../../../compiler/ir/relation.ts";
import {
  BIGINT,
  BOOLEAN,
  DATE,
  DOUBLE,
  decimal,
  FLOAT,
  INT,
  MAX_PRECISION,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  TINYINT,
  type Type,
  VOID,
} from "../../../compiler/ir/types.ts";
import type { Batch } from "../../../runtime/vector.ts";
import type { OnCut } from "../../input/precision.ts";
import type { TypedVector } from "../../input/source.ts";
import { int64Reader, VectorBuilder } from "../../vectors.ts";
import { asItIs, type Decoding, decodeValue, listOf, millisFrom, structOf, unsupportedColumn } from "../binary.ts";
import { isWhole } from "./chunks.ts";
import { verifyIpc } from "./verify.ts";

/** With these, flechette rounds nothing. */
const EXACT_VALUES = { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true } as const;

const TIME_UNITS = ["SECONDS", "MILLIS", "MICROS", "NANOS"] as const;
const INTEGERS: Readonly<Record<number, Type>> = { 8: TINYINT, 16: SMALLINT, 32: INT, 64: BIGINT, 128: decimal(20, 0) };

export function openTable(bytes: Uint8Array): Table {
  const rows = verifyIpc(bytes);
  const table = tableFromIPC(bytes, EXACT_VALUES);
  if (table.numRows !== rows || table.children.some(({ length }) => length !== rows))
    throw new Error("its columns differ in length");
  return table;
}

/** Reads every column of an IPC stream or file. */
export function decodeArrow(bytes: Uint8Array): { fields: TableField[]; batch: Batch } {
  const table = openTable(bytes);
  const columns = table.schema.fields.map((_, index) => decodeColumn(table, index, "The result"));
  return {
    fields: table.schema.fields.map(({ name, nullable }, i) => ({ name, type: columns[i].type, nullable })),
    batch: { length: table.numRows, columns: columns.map(({ vector }) => vector) },
  };
}

export function decodeColumn(table: Table, index: number, label: string, onCut?: OnCut): TypedVector {
  const field = table.schema.fields[index];
  const decoding = decodingOf(field.type, onCut);
  if (!decoding) throw unsupportedColumn(label, field.name);
  const column = table.getChildAt(index) as Column<unknown>;
  if (!column.data.every(isWhole)) throw new Error("a column is shorter than it claims");
  const builder = new VectorBuilder(decoding.type, table.numRows);
  let row = 0;
  for (const chunk of column.data) {
    const rawAt = rawReader(chunk);
    for (let i = 0; i < chunk.length; i++) builder.set(row++, decodeValue(rawAt(i), decoding));
  }
  return { type: decoding.type, vector: builder.finish() };
}

function rawReader(chunk: ArrowBatch<unknown>): (index: number) => unknown {
  const { values, type } = chunk;
  if (!(values instanceof BigInt64Array) || type.typeId === Arrow.Dictionary) return (index) => chunk.at(index);
  const read = int64Reader(values);
  return chunk.nullCount ? (index) => (chunk.isValid(index) ? read(index) : null) : read;
}

export function decodingOf(type: DataType, onCut?: OnCut): Decoding | undefined {
  switch (type.typeId) {
    case Arrow.Null:
      return asItIs(VOID);
    case Arrow.Bool:
      return asItIs(BOOLEAN);
    case Arrow.Int:
      return asItIs(INTEGERS[type.signed ? type.bitWidth : 2 * type.bitWidth]);
    case Arrow.Float:
      return asItIs(type.precision === Precision.DOUBLE ? DOUBLE : FLOAT);
    case Arrow.Decimal:
      return type.precision <= MAX_PRECISION && type.scale >= 0 && type.scale <= type.precision
        ? asItIs(decimal(type.precision, type.scale))
        : undefined;
    case Arrow.Utf8:
    case Arrow.LargeUtf8:
    case Arrow.Utf8View:
      return asItIs(STRING);
    case Arrow.Date:
      return asItIs(DATE);
    case Arrow.Timestamp:
      return { type: type.timezone ? TIMESTAMP : TIMESTAMP_NTZ, decode: millisFrom(TIME_UNITS[type.unit], onCut) };
    case Arrow.Duration:
      return {
        type: { kind: "day_time", from: "day", to: "second" },
        decode: millisFrom(TIME_UNITS[type.unit], onCut),
      };
    case Arrow.Interval:
      return type.unit === IntervalUnit.YEAR_MONTH
        ? asItIs({ kind: "year_month", from: "year", to: "month" })
        : undefined;
    case Arrow.Dictionary:
      return decodingOf(type.dictionary, onCut);
    case Arrow.RunEndEncoded:
      return decodingOf(type.children[1].type, onCut);
    case Arrow.List:
    case Arrow.LargeList:
    case Arrow.FixedSizeList:
    case Arrow.ListView:
    case Arrow.LargeListView:
      return listOf(decodingOf(type.children[0].type, onCut));
    case Arrow.Struct:
      return structOf(
        type.children.map(({ name }) => name),
        type.children.map((child) => decodingOf(child.type, onCut)),
      );
    default:
      return undefined;
  }
}

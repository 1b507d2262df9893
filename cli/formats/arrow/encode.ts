import * as arrow from "@uwdata/flechette";
import type { TableField } from "../../../compiler/ir/relation.ts";
import type { Type } from "../../../compiler/ir/types.ts";
import { DAY } from "../../../runtime/time/calendar.ts";
import { toMicros } from "../../../runtime/time/micros.ts";
import type { Batch, Exact, Value } from "../../../runtime/vector.ts";
import { pieces, valueAt } from "../../vectors.ts";

const ROWS_PER_BATCH = 1 << 17;

interface Encoding {
  readonly type: arrow.DataType;
  /** A type of the same layout whose builder takes values as they are, where that of `type` would round them. */
  readonly builtAs?: arrow.DataType;
  encode?(value: never): unknown;
}

export function encodeArrow(
  fields: readonly TableField[],
  batches: readonly Batch[],
  format: "stream" | "file",
): Uint8Array {
  const parts = batches.flatMap((batch) => [...pieces(batch, ROWS_PER_BATCH)]);
  const encodings = fields.map(({ type }) => encodingOf(type));
  const columns = encodings.map((encoding, index) => {
    const chunks = parts.flatMap(({ length, columns }) => {
      const visit = (emit: (value: unknown) => void) => {
        for (let row = 0; row < length; row++) emit(encodeValue(valueAt(columns[index], row), encoding));
      };
      return arrow.columnFromValues(visit, encoding.builtAs ?? encoding.type).data;
    });
    return new arrow.Column(chunks, encoding.type);
  });
  const schema = { fields: fields.map(({ name, nullable }, i) => arrow.field(name, encodings[i].type, nullable)) };
  return arrow.tableToIPC(new arrow.Table(schema, columns), { format }) as Uint8Array;
}

function encodeValue(value: Value, { encode }: Encoding): unknown {
  return value === null || !encode ? value : encode(value as never);
}

function inMicros(type: arrow.DataType): Encoding {
  return { type, builtAs: arrow.int64(), encode: toMicros };
}

function encodingOf(type: Type): Encoding {
  switch (type.kind) {
    case "void":
    case "opaque":
    case "string":
      return { type: arrow.utf8() };
    case "boolean":
      return { type: arrow.bool() };
    case "tinyint":
      return { type: arrow.int8() };
    case "smallint":
      return { type: arrow.int16() };
    case "int":
      return { type: arrow.int32() };
    case "bigint":
      return { type: arrow.int64() };
    case "float":
      return { type: arrow.float32() };
    case "double":
      return { type: arrow.float64() };
    case "decimal":
      // flechette takes a bigint as already scaled.
      return { type: arrow.decimal(type.precision, type.scale), encode: (value: Exact) => BigInt(value) };
    case "date":
      return { type: arrow.dateDay(), builtAs: arrow.int32(), encode: (millis: number) => millis / DAY };
    case "timestamp":
      return inMicros(arrow.timestamp(arrow.TimeUnit.MICROSECOND, "UTC"));
    case "timestamp_ntz":
      return inMicros(arrow.timestamp(arrow.TimeUnit.MICROSECOND));
    case "day_time":
      return inMicros(arrow.duration(arrow.TimeUnit.MICROSECOND));
    case "year_month":
      return { type: arrow.interval(arrow.IntervalUnit.YEAR_MONTH), builtAs: arrow.int32() };
    case "array": {
      const item = encodingOf(type.element);
      return {
        type: arrow.list(arrow.field("element", item.type)),
        builtAs: arrow.list(item.builtAs ?? item.type),
        encode: (items: Value[]) => items.map((value) => encodeValue(value, item)),
      };
    }
    case "struct": {
      const parts = type.fields.map((field) => encodingOf(field.type));
      return {
        type: arrow.struct(type.fields.map(({ name }, i) => arrow.field(name, parts[i].type))),
        // Fields named by position let the builder read an array.
        builtAs: arrow.struct(parts.map((part, i) => arrow.field(String(i), part.builtAs ?? part.type))),
        encode: (values: Value[]) => values.map((value, i) => encodeValue(value, parts[i])),
      };
    }
  }
}

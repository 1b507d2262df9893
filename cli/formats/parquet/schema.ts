import type { SchemaElement, SchemaTree } from "hyparquet";
import { parseFloat16 } from "hyparquet/src/convert.js";
import { isListLike, isMapLike } from "hyparquet/src/schema.js";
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
import { exact } from "../../../runtime/numbers/exact.ts";
import { DAY } from "../../../runtime/time/calendar.ts";
import type { Exact } from "../../../runtime/vector.ts";
import type { OnCut } from "../../input/precision.ts";
import { asItIs, type Decoding, listOf, millisFrom, structOf } from "../binary.ts";

// From Parquet's types to SQL's. hyparquet's own conversions round decimals and microseconds, so these start from physical values.

const JULIAN_DAY_OF_EPOCH = 2440588n;
const SMALL_INTEGERS: Readonly<Record<string, Type>> = {
  INT_8: TINYINT,
  INT_16: SMALLINT,
  UINT_8: SMALLINT,
  INT_32: INT,
  UINT_16: INT,
};
const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const TEXT: Decoding = { type: STRING, decode: (bytes: Uint8Array) => utf8.decode(bytes) };

export function decodingOf(node: SchemaTree, onCut: OnCut): Decoding | undefined {
  if (isMapLike(node) || node.element.repetition_type === "REPEATED") return undefined;
  if (isListLike(node)) {
    const [repeated] = node.children;
    const item = repeated.children.length === 1 ? decodingOf(repeated.children[0], onCut) : undefined;
    return listOf(item);
  }
  if (node.children.length === 0) return leafDecoding(node.element, onCut);
  if (node.element.logical_type) return undefined;
  return structOf(
    node.children.map(({ element }) => element.name),
    node.children.map((child) => decodingOf(child, onCut)),
  );
}

function leafDecoding(element: SchemaElement, onCut: OnCut): Decoding | undefined {
  const { type, logical_type: logical, converted_type: converted } = element;
  if (logical?.type === "TIMESTAMP") {
    return { type: logical.isAdjustedToUTC ? TIMESTAMP : TIMESTAMP_NTZ, decode: millisFrom(logical.unit, onCut) };
  }
  if (logical?.type === "DECIMAL") return decimalDecoding(logical.precision, logical.scale);
  const annotation =
    logical?.type === "INTEGER"
      ? `${logical.isSigned ? "" : "U"}INT_${logical.bitWidth}`
      : (logical?.type ?? converted ?? type);
  switch (annotation) {
    case "NULL":
      return asItIs(VOID);
    case "BOOLEAN":
      return asItIs(BOOLEAN);
    case "INT32":
      return asItIs(INT);
    case "INT64":
    case "INT_64":
      return asItIs(BIGINT);
    case "UINT_32":
      return { type: BIGINT, decode: (value: number) => value >>> 0 };
    case "UINT_64":
      return {
        type: decimal(20, 0),
        decode: (value: Exact) => (value < 0 ? BigInt.asUintN(64, BigInt(value)) : value),
      };
    case "FLOAT":
      return asItIs(FLOAT);
    case "FLOAT16":
      return { type: FLOAT, decode: (bytes: Uint8Array) => parseFloat16(bytes) as number };
    case "DOUBLE":
      return asItIs(DOUBLE);
    case "DECIMAL":
      return decimalDecoding(element.precision ?? MAX_PRECISION, element.scale ?? 0);
    case "DATE":
      return { type: DATE, decode: (days: number) => days * DAY };
    case "TIMESTAMP_MILLIS":
      return { type: TIMESTAMP, decode: millisFrom("MILLIS") };
    case "TIMESTAMP_MICROS":
      return { type: TIMESTAMP, decode: millisFrom("MICROS", onCut) };
    case "INT96": {
      const millis = millisFrom("NANOS", onCut);
      return { type: TIMESTAMP, decode: (raw: Exact) => millis(int96Nanos(raw)) };
    }
    // Older writers leave strings unannotated. One that is not UTF-8 fails to decode.
    case "BYTE_ARRAY":
    case "STRING":
    case "UTF8":
    case "ENUM":
    case "JSON":
      return TEXT;
    case "UUID":
      return {
        type: STRING,
        decode: (bytes: Uint8Array) => hex(bytes).replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-"),
      };
    default:
      return annotation && annotation in SMALL_INTEGERS ? asItIs(SMALL_INTEGERS[annotation]) : undefined;
  }
}

function decimalDecoding(precision: number, scale: number): Decoding | undefined {
  if (precision > MAX_PRECISION) return undefined;
  return {
    type: decimal(precision, scale),
    decode: (raw: Exact | Uint8Array) =>
      typeof raw === "object" ? exact(BigInt.asIntN(8 * raw.length, BigInt(`0x0${hex(raw)}`))) : raw,
  };
}

/** A Julian day above 64 bits of nanoseconds, which hyparquet has already added up if the column is nested. */
function int96Nanos(value: Exact | { nanos: bigint }): Exact {
  if (typeof value === "object") return exact(value.nanos);
  const days = (BigInt(value) >> 64n) - JULIAN_DAY_OF_EPOCH;
  return exact(days * BigInt(DAY * 1e6) + BigInt.asIntN(64, BigInt(value)));
}

function hex(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString("hex");
}

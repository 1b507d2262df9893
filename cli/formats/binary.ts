import type { Type } from "../../compiler/ir/types.ts";
import { exact, quotientExact } from "../../runtime/numbers/exact.ts";
import { fromMicros, toMicros } from "../../runtime/time/micros.ts";
import type { Exact, Value } from "../../runtime/vector.ts";
import { DataError } from "../errors.ts";
import type { OnCut } from "../input/precision.ts";

// What Parquet and Arrow have in common.

/** The SQL type of a column in a file, and how a value that the library decoded becomes one of it. */
export interface Decoding {
  readonly type: Type;
  /** Never given NULL. 64-bit integers arrive as an Exact. */
  decode(raw: never): Value;
}

export function asItIs(type: Type): Decoding {
  return { type, decode: (raw: Value) => raw };
}

export function decodeValue(raw: unknown, { decode }: Decoding): Value {
  if (raw === null || raw === undefined) return null;
  return decode((typeof raw === "bigint" ? exact(raw) : raw) as never);
}

export function listOf(item: Decoding | undefined): Decoding | undefined {
  if (!item) return undefined;
  return {
    type: { kind: "array", element: item.type },
    decode: (items: ArrayLike<unknown>) => Array.from(items, (raw) => decodeValue(raw, item)),
  };
}

export function structOf(names: readonly string[], parts: readonly (Decoding | undefined)[]): Decoding | undefined {
  if (!parts.every((part) => part !== undefined)) return undefined;
  return {
    type: { kind: "struct", fields: names.map((name, i) => ({ name, type: parts[i].type })) },
    decode: (raw: Record<string, unknown>) => names.map((name, i) => decodeValue(raw[name], parts[i])),
  };
}

type TimeUnit = "SECONDS" | "MILLIS" | "MICROS" | "NANOS";

/** Nanoseconds are cut to microseconds, the finest that SQL has. */
export function millisFrom(unit: TimeUnit, onCut?: OnCut): (count: Exact) => number {
  const fromWholeMicros = (micros: Exact) => {
    const millis = fromMicros(micros);
    if (toMicros(millis) !== micros) onCut?.();
    return millis;
  };
  if (unit === "MICROS") return fromWholeMicros;
  if (unit === "NANOS") {
    return (nanos) => {
      if (typeof nanos === "bigint" ? nanos % 1000n : nanos % 1000) onCut?.();
      return fromWholeMicros(quotientExact(nanos, 1000));
    };
  }
  return unit === "MILLIS" ? Number : (count) => Number(count) * 1000;
}

export function unsupportedColumn(label: string, name: string): DataError {
  return new DataError(
    "UNSUPPORTED_DATATYPE",
    `${label}: column \`${name}\` has a type that oversql lacks, such as MAP, BINARY or TIME.`,
    "select the other columns by name, or with * EXCEPT",
  );
}

/** The libraries throw plain errors at a damaged file. */
export function damaged(error: unknown, label: string, format: string): unknown {
  if (error instanceof DataError || (error as NodeJS.ErrnoException).syscall) return error;
  const cause = (error as Error).message;
  return new DataError("MALFORMED_FILE", `${label} is damaged, cut short, or not in ${format} format (${cause}).`);
}

export async function loadZstd(): Promise<typeof import("@bokuweb/zstd-wasm")> {
  const zstd = await import("@bokuweb/zstd-wasm");
  zstdReady ??= zstd.init();
  await zstdReady;
  return zstd;
}

let zstdReady: Promise<void> | undefined;

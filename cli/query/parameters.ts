import { resolveType } from "../../compiler/check/script.ts";
import {
  BIGINT,
  BOOLEAN,
  DATE,
  DOUBLE,
  decimal,
  INT,
  MAX_PRECISION,
  STRING,
  TIMESTAMP,
  type Type,
  typeName,
} from "../../compiler/ir/types.ts";
import type { Value } from "../../runtime/vector.ts";
import { quoted, UsageError } from "../errors.ts";
import { parserOf } from "../input/text/parsers.ts";

export interface Parameter {
  readonly name: string;
  readonly type: Type;
  readonly value: Value;
}

/** `name=text` has the type that the text would have as a SQL literal, and `name:TYPE=text` the one it names. */
export function parseParameter(argument: string, timeZone: string): Parameter {
  const [, name, declared, text] = /^:?([^:=]+)(?::([^=]+))?=(.*)$/s.exec(argument) ?? [];
  if (!name) throw new UsageError(`--param takes name=value, not ${quoted(argument)}.`);
  const types = declared ? [resolveType(declared)] : candidateTypes(text);
  for (const type of types) {
    if (declared && type.kind !== "string" && /^null$/i.test(text)) return { name, type, value: null };
    const value = parserOf(type, { mark: ".", order: undefined, timeZone, lenient: Boolean(declared) })(text);
    if (value !== undefined && value !== null) return { name, type, value };
  }
  throw new UsageError(`--param ${name}: ${quoted(text)} does not fit ${typeName(types[0])}.`);
}

function candidateTypes(text: string): Type[] {
  if (/^\d{4}-\d\d-\d\d/.test(text)) return [DATE, TIMESTAMP, STRING];
  const [number, whole, fraction = "", exponent] = /^-?(\d*)(?:\.(\d+))?(e[+-]?\d+)?$/i.exec(text) ?? [];
  if (!number) return [BOOLEAN, STRING];
  const precision = whole.length + fraction.length;
  if (exponent || precision > MAX_PRECISION) return [DOUBLE, STRING];
  return [INT, BIGINT, decimal(precision, fraction.length), STRING];
}

import { fail } from "../errors.ts";
import type { Value } from "../vector.ts";
import { lookUp, showInput } from "./objects.ts";
import type { Codec } from "./types.ts";

/** Unlike a cell, a parameter that is left out is a mistake. Only `null` is NULL. */
export function readParameter(params: unknown, name: string, type: string, codec: Codec): Value {
  const value = lookUp(params, name);
  if (value === undefined) unboundParameter(name);
  const stored = value === null ? null : codec.decode(value);
  if (stored === undefined)
    fail("INVALID_PARAMETER_VALUE", `parameter :${name}: ${showInput(value)} does not fit ${type}`);
  return stored;
}

export function unboundParameter(name: string): never {
  fail("UNBOUND_SQL_PARAMETER", `no value was passed for the parameter :${name}`);
}

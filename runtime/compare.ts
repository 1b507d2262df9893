import type { Value } from "./vector.ts";

/** Orders by code point, as Spark's UTF-8 bytes do. JavaScript's `<` puts astral characters before U+E000. */
export function compareStrings(a: string, b: string): number {
  if (a === b) return 0;
  const shorter = Math.min(a.length, b.length);
  let at = 0;
  while (at < shorter && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return at === shorter ? a.length - b.length : (a.codePointAt(at) as number) - (b.codePointAt(at) as number);
}

/** Spark's ascending order on two values of one type: NULL first, NaN last, arrays and structs item by item. */
export function compareValues(a: Value, b: Value): number {
  if (a === b) return 0;
  if (a === null) return -1;
  if (b === null) return 1;
  if (typeof a === "string") return compareStrings(a, b as string);
  if (typeof a !== "object") return a < b ? -1 : a > b ? 1 : +(a !== a) - +(b !== b);
  const other = b as readonly Value[];
  for (let i = 0; i < a.length && i < other.length; i++) {
    const order = compareValues(a[i], other[i]);
    if (order !== 0) return order;
  }
  return a.length - other.length;
}

/** A stand-in for `value` in a Map or Set: two values of one type get the same key when SQL calls them equal. */
export function keyOf(value: Value): unknown {
  if (typeof value !== "object" || value === null) return value;
  return `[${value.map((item) => (typeof item === "string" ? JSON.stringify(item) : String(keyOf(item))))}]`;
}

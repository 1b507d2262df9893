import { type Values, type Vector, vector } from "../vector.ts";

/** The row numbers from `first` on. */
export function rowNumbers(length: number, first = 0): Int32Array {
  const rows = new Int32Array(length);
  for (let i = 0; i < length; i++) rows[i] = first + i;
  return rows;
}

/** The given rows of a column, in the given order. */
export function take({ values, valid, dictionary }: Vector, rows: Int32Array): Vector {
  return vector(pick(values, rows), valid && pick(valid, rows), dictionary);
}

// These two have a loop for each kind of array: a loop that has seen several kinds boxes every double.

export function pick<T extends Values>(values: T, rows: Int32Array, into: T = arrayLike(values, rows.length)): T {
  if (values instanceof Float64Array) for (let i = 0; i < rows.length; i++) into[i] = values[rows[i]];
  else if (Array.isArray(values)) for (let i = 0; i < rows.length; i++) into[i] = values[rows[i]];
  else for (let i = 0; i < rows.length; i++) into[i] = values[rows[i]];
  return into;
}

/** The inverse of `pick`, when `rows` holds every row once. */
export function put<T extends Values>(values: T, rows: Int32Array, into: T = arrayLike(values, rows.length)): T {
  if (values instanceof Float64Array) for (let i = 0; i < rows.length; i++) into[rows[i]] = values[i];
  else if (Array.isArray(values)) for (let i = 0; i < rows.length; i++) into[rows[i]] = values[i];
  else for (let i = 0; i < rows.length; i++) into[rows[i]] = values[i];
  return into;
}

function arrayLike<T extends Values>(values: T, length: number): T {
  return new (values.constructor as new (length: number) => T)(length);
}

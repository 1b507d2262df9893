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

export function pick<T extends Values>(values: T, rows: Int32Array): T {
  const picked = new (values.constructor as new (length: number) => T)(rows.length);
  // One loop for each kind of array: a loop that has seen several kinds boxes every double.
  if (values instanceof Float64Array) for (let i = 0; i < rows.length; i++) picked[i] = values[rows[i]];
  else if (Array.isArray(values)) for (let i = 0; i < rows.length; i++) picked[i] = values[rows[i]];
  else for (let i = 0; i < rows.length; i++) picked[i] = values[rows[i]];
  return picked;
}

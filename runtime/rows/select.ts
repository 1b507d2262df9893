import { type Values, type Vector, vector } from "../vector.ts";
import { borrow } from "./shelf.ts";

/** The row numbers from `first` on. */
export function rowNumbers(length: number, first = 0): Int32Array {
  const rows = borrow(Int32Array, length);
  for (let i = 0; i < length; i++) rows[i] = first + i;
  return rows;
}

/** The given rows of a column, in the given order. */
export function take({ values, valid, dictionary }: Vector, rows: Int32Array): Vector {
  return vector(pick(values, rows), valid && pick(valid, rows), dictionary);
}

// The next two have a loop for each kind of array, as one that has seen several kinds boxes every double. They move
// four values a turn because V8 checks each array once a turn. The last turn may move some values again.

export function pick<T extends Values>(values: T, rows: Int32Array): T {
  const into = arrayLike(values, rows.length);
  const last = rows.length - 4;
  if (last < 0) for (let i = 0; i < rows.length; i++) into[i] = values[rows[i]];
  else if (values instanceof Float64Array) {
    for (let next = 0; next < rows.length; next += 4) {
      const i = Math.min(next, last);
      into[i] = values[rows[i]];
      into[i + 1] = values[rows[i + 1]];
      into[i + 2] = values[rows[i + 2]];
      into[i + 3] = values[rows[i + 3]];
    }
  } else if (values instanceof Int32Array) {
    for (let next = 0; next < rows.length; next += 4) {
      const i = Math.min(next, last);
      into[i] = values[rows[i]];
      into[i + 1] = values[rows[i + 1]];
      into[i + 2] = values[rows[i + 2]];
      into[i + 3] = values[rows[i + 3]];
    }
  } else for (let i = 0; i < rows.length; i++) into[i] = values[rows[i]];
  return into;
}

/** The inverse of `pick`, when `rows` holds every row once. */
export function put<T extends Values>(values: T, rows: Int32Array): T {
  const into = arrayLike(values, rows.length);
  const last = rows.length - 4;
  if (last < 0) for (let i = 0; i < rows.length; i++) into[rows[i]] = values[i];
  else if (values instanceof Float64Array) {
    for (let next = 0; next < rows.length; next += 4) {
      const i = Math.min(next, last);
      into[rows[i]] = values[i];
      into[rows[i + 1]] = values[i + 1];
      into[rows[i + 2]] = values[i + 2];
      into[rows[i + 3]] = values[i + 3];
    }
  } else if (values instanceof Int32Array) {
    for (let next = 0; next < rows.length; next += 4) {
      const i = Math.min(next, last);
      into[rows[i]] = values[i];
      into[rows[i + 1]] = values[i + 1];
      into[rows[i + 2]] = values[i + 2];
      into[rows[i + 3]] = values[i + 3];
    }
  } else for (let i = 0; i < rows.length; i++) into[rows[i]] = values[i];
  return into;
}

function arrayLike<T extends Values>(values: T, length: number): T {
  return borrow((Array.isArray(values) ? Array : values.constructor) as new (length: number) => T, length);
}

import { storageOf, type Type } from "../compiler/ir/types.ts";
import { exact } from "../runtime/numbers/exact.ts";
import {
  type Batch,
  type Exact,
  type Value,
  type Values,
  type Vector,
  valuesOf,
  vector,
  widen,
} from "../runtime/vector.ts";

/** Past this many entries a dictionary saves little, and its Map costs a great deal. */
const MAX_DICTIONARY = 1 << 20;
const TRIAL_DICTIONARY = 1 << 16;
const ARRAYS = { boolean: Uint8Array, int: Int32Array, double: Float64Array, exact: Float64Array, reference: Array };

/** Fills a column of known length. Strings are dictionary-coded for as long as that pays. */
export class VectorBuilder {
  #values: Values;
  #valid: Uint8Array | undefined;
  #codes: Map<string, number> | undefined;

  constructor(type: Type, length: number) {
    if (type.kind === "string") this.#codes = new Map();
    this.#values = this.#codes ? new Int32Array(length) : new ARRAYS[storageOf(type)](length);
  }

  set(row: number, value: Value): void {
    if (value === null) {
      this.#valid ??= new Uint8Array(this.#values.length).fill(1);
      this.#valid[row] = 0;
    } else if (this.#codes) {
      this.#values[row] = this.#codeOf(value as string, this.#codes);
      // A column of identifiers shows itself early, by hardly ever repeating one.
      const { size } = this.#codes;
      if (size > MAX_DICTIONARY || (size === TRIAL_DICTIONARY && size > 0.95 * row)) this.#dropDictionary();
    } else {
      if (typeof value === "bigint") this.#values = widen(this.#values);
      this.#values[row] = value;
    }
  }

  /** Prepares to fill stretches of rows from indexes into `entries`, none of which is null. */
  indexed(entries: readonly Value[]): (row: number, indexes: ArrayLike<number>) => void {
    if (this.#codes && this.#codes.size + entries.length > MAX_DICTIONARY) this.#dropDictionary();
    const codes = this.#codes;
    if (entries.some((entry) => typeof entry === "bigint")) this.#values = widen(this.#values);
    const coded = codes ? entries.map((entry) => this.#codeOf(entry as string, codes)) : entries;
    const stored = new Float64Array(Array.isArray(this.#values) ? [] : (coded as number[]));
    return (row, indexes) => {
      const values = this.#values;
      if (Array.isArray(values)) for (let i = 0; i < indexes.length; i++) values[row + i] = entries[indexes[i]];
      else for (let i = 0; i < indexes.length; i++) values[row + i] = stored[indexes[i]];
    };
  }

  finish(): Vector {
    // The code at a NULL row is 0, which must exist.
    const dictionary = this.#codes && (this.#codes.size > 0 ? [...this.#codes.keys()] : [""]);
    return vector(this.#values, this.#valid, dictionary);
  }

  #codeOf(text: string, codes: Map<string, number>): number {
    let code = codes.get(text);
    if (code === undefined) {
      code = codes.size;
      // A slice keeps alive the whole block of text that it was cut from. Prefixing and slicing again copies it.
      codes.set(` ${text}`.slice(1), code);
    }
    return code;
  }

  #dropDictionary(): void {
    this.#values = valuesOf(this.finish());
    this.#codes = undefined;
  }
}

export function buildVector(type: Type, length: number, valueAt: (row: number) => Value): Vector {
  const builder = new VectorBuilder(type, length);
  for (let row = 0; row < length; row++) builder.set(row, valueAt(row));
  return builder.finish();
}

/** A boolean comes out as 0 or 1, or as itself: test it for truth. */
export function valueAt({ values, valid, dictionary }: Vector, row: number): Value {
  if (valid && !valid[row]) return null;
  return (dictionary ? dictionary[values[row] as number] : values[row]) as Value;
}

/** Cuts a batch into pieces of at most `size` rows, and into none if it is empty. */
export function* pieces({ length, columns }: Batch, size: number): Generator<Batch> {
  for (let start = 0; start < length; start += size) {
    const end = Math.min(length, start + size);
    const cut = (values: Values) => (Array.isArray(values) ? values.slice(start, end) : values.subarray(start, end));
    yield {
      length: end - start,
      columns: columns.map(({ values, valid, dictionary }) =>
        vector(cut(values), valid?.subarray(start, end), dictionary),
      ),
    };
  }
}

const WORD = 2 ** 32;

/** Reads 64-bit integers by halves, so that only those beyond 2^53 become a bigint. */
export function int64Reader(values: BigInt64Array): (index: number) => Exact {
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  return (index) => {
    const value = words[2 * index + 1] * WORD + (words[2 * index] >>> 0);
    return Number.isSafeInteger(value) ? value : exact(values[index]);
  };
}

export function int64Writer(values: BigInt64Array): (index: number, value: Exact) => void {
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  return (index, value) => {
    if (typeof value === "bigint") values[index] = value;
    else {
      words[2 * index] = value;
      words[2 * index + 1] = Math.floor(value / WORD);
    }
  };
}

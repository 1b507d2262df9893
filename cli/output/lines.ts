import type { Vector } from "../../runtime/vector.ts";
import type { Result } from "../table.ts";
import { TextBuffer } from "./bytes.ts";
import type { Render } from "./render.ts";

interface ColumnLayout {
  readonly before: string;
  readonly render: Render;
  readonly nullText: string;
}

/** A text format that writes a row as its cells, with fixed text around them. */
export interface Layout {
  readonly opening: string;
  readonly columns: readonly ColumnLayout[];
  /** Marks a row in which every value is NULL. */
  readonly beforeNullRow?: string;
  readonly afterRow: string;
  readonly betweenRows: string;
  readonly closing: string;
}

const FLUSH_BYTES = 1 << 18;
/** How many cells are remembered, over all columns. */
const MOST_SLOTS = 1 << 16;
const SLOT_WORDS = 16;
/** A hit saves about what this many misses waste. */
const MISSES_PER_HIT = 4;

/** Gives the text of each batch as soon as it has it. */
export async function* writeLines({ batches }: Result, layout: Layout): AsyncGenerator<Uint8Array> {
  const out = new TextBuffer();
  let separator = "";
  out.text(layout.opening);
  for await (const { length, columns } of batches) {
    const slots = 2 ** Math.floor(Math.log2(Math.max(1, Math.min(length, MOST_SLOTS / columns.length))));
    const writers = layout.columns.map(
      (column, i) => new CellWriter(columns[i], column, i === columns.length - 1 ? layout.afterRow : "", slots),
    );
    const beforeNullRow = columns.every(({ valid }) => valid) && layout.beforeNullRow;
    const fill = (start: number) => {
      let row = start;
      do {
        if (separator) out.text(separator);
        if (beforeNullRow && isNullRow(columns, row)) out.text(beforeNullRow);
        for (let i = 0; i < writers.length; i++) writers[i].write(row, out);
        separator = layout.betweenRows;
      } while (++row < length && out.length < FLUSH_BYTES);
      return row;
    };
    for (let row = 0; row < length; ) {
      row = fill(row);
      yield out.take();
    }
  }
  out.text(layout.closing);
  yield out.take();
}

function isNullRow(columns: readonly Vector[], row: number): boolean {
  return columns.every(({ valid }) => valid?.[row] === 0);
}

const probe = new Float64Array(1);
const probeWords = new Int32Array(probe.buffer);

/** Names, dates and amounts repeat, so it remembers the bytes of recent cells by their number or dictionary code. */
class CellWriter {
  readonly #vector: Vector;
  readonly #layout: ColumnLayout;
  readonly #after: string;
  readonly #keys: Float64Array;
  readonly #sizes: Uint8Array;
  readonly #words: Int32Array;
  /** Hits add to it and misses use it up, so that a column which seldom repeats is soon written plainly. */
  #credit = MOST_SLOTS;

  constructor(vector: Vector, layout: ColumnLayout, after: string, slots: number) {
    this.#vector = vector;
    this.#layout = layout;
    this.#after = after;
    this.#keys = new Float64Array(slots).fill(Number.NaN);
    this.#sizes = new Uint8Array(slots);
    this.#words = new Int32Array(slots * SLOT_WORDS);
  }

  write(row: number, out: TextBuffer): void {
    const { values, valid } = this.#vector;
    const value = values[row];
    if (valid !== undefined && valid[row] === 0) this.#writeText(this.#layout.nullText, out);
    else if (typeof value !== "number" || this.#credit < 0) this.#writeValue(value, out);
    else {
      probe[0] = value;
      const slot =
        (Math.imul(probeWords[1] ^ (probeWords[1] >>> 15) ^ probeWords[0], 0x9e3779b1) >>> 16) &
        (this.#keys.length - 1);
      if (this.#keys[slot] !== value) this.#writeAndRemember(value, slot, out);
      else {
        out.repeat(this.#words, slot * SLOT_WORDS, this.#sizes[slot]);
        this.#credit += MISSES_PER_HIT;
      }
    }
  }

  #writeAndRemember(key: number, slot: number, out: TextBuffer): void {
    const start = out.length;
    this.#credit--;
    this.#writeValue(key, out);
    const size = out.length - start;
    if (size > 4 * SLOT_WORDS) return;
    out.save(this.#words, slot * SLOT_WORDS, size);
    this.#keys[slot] = key;
    this.#sizes[slot] = size;
  }

  #writeValue(stored: unknown, out: TextBuffer): void {
    const { dictionary } = this.#vector;
    this.#writeText(this.#layout.render((dictionary ? dictionary[stored as number] : stored) as never), out);
  }

  #writeText(text: string, out: TextBuffer): void {
    out.text(this.#layout.before);
    out.text(text);
    out.text(this.#after);
  }
}

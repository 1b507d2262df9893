import { isIntegral, type Type } from "../../compiler/ir/types.ts";
import type { Vector } from "../../runtime/vector.ts";
import type { Result } from "../table.ts";
import { TextBuffer } from "./bytes.ts";
import type { Render } from "./render.ts";

/** A text format that writes a row as its cells, with fixed text around them. */
export interface Layout {
  readonly opening: string;
  readonly columns: readonly { readonly before: string; readonly render: Render; readonly nullText: string }[];
  readonly afterRow: string;
  readonly betweenRows: string;
  readonly closing: string;
}

const FLUSH_BYTES = 1 << 18;

/** Gives the text of each batch as soon as it has it. */
export async function* writeLines({ fields, batches }: Result, layout: Layout): AsyncGenerator<Uint8Array> {
  const out = new TextBuffer();
  let separator = "";
  out.text(layout.opening);
  for await (const { length, columns } of batches) {
    const writers = layout.columns.map((column, i) => cellWriter(out, columns[i], fields[i].type, column));
    const fill = (start: number) => {
      let row = start;
      for (; row < length && (row === start || out.length < FLUSH_BYTES); row++) {
        out.text(separator);
        for (const write of writers) write(row);
        out.text(layout.afterRow);
        separator = layout.betweenRows;
      }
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

function cellWriter(
  out: TextBuffer,
  vector: Vector,
  type: Type,
  column: Layout["columns"][number],
): (row: number) => void {
  const { valid } = vector;
  const { before, nullText } = column;
  const write = valueWriter(out, vector, type, column.render);
  return (row) => {
    out.text(before);
    if (valid && valid[row] === 0) out.text(nullText);
    else write(row);
  };
}

function valueWriter(
  out: TextBuffer,
  { values, dictionary }: Vector,
  type: Type,
  render: Render,
): (row: number) => void {
  if (dictionary) {
    const texts = new Array<string>(dictionary.length);
    return (row) => {
      const code = values[row] as number;
      texts[code] ??= render(dictionary[code] as never);
      out.text(texts[code]);
    };
  }
  if (Array.isArray(values)) return (row) => out.text(render(values[row] as never));
  const isPlainNumber = isIntegral(type) || type.kind === "double";
  const remembered = rememberedRender(render, values.length);
  return (row) => {
    const value = values[row];
    if (isPlainNumber && (value | 0) === value) out.integer(value);
    else out.text(remembered(value));
  };
}

const MOST_REMEMBERED = 1 << 14;

/** Dates, times and averages repeat, and finding a number's text again costs a fraction of making it. */
function rememberedRender(render: Render, count: number): (value: number) => string {
  const size = count < MOST_REMEMBERED ? 16 : MOST_REMEMBERED;
  const keys = new Float64Array(size).fill(Number.NaN);
  const texts = new Array<string>(size).fill("");
  const probe = new Float64Array(1);
  const words = new Int32Array(probe.buffer);
  return (value) => {
    probe[0] = value;
    const slot = (Math.imul(words[0] ^ words[1], 0x9e3779b1) >>> 18) & (size - 1);
    if (keys[slot] !== value) {
      keys[slot] = value;
      texts[slot] = render(value as never);
    }
    return texts[slot];
  };
}

import stringWidth from "string-width";
import { isNumeric } from "../../compiler/ir/types.ts";
import type { Value } from "../../runtime/vector.ts";
import { orNull, textOf } from "../output/render.ts";
import type { Result } from "../table.ts";
import { harmless, type Paint } from "../terminal.ts";
import { valueAt } from "../vectors.ts";

export interface TableOptions {
  readonly timeZone: string;
  readonly maxRows: number;
  /** The most columns of the screen that a cell of text may take. */
  readonly maxCellWidth: number;
  readonly paint: Paint;
}

const GAP = "  ";

/** A long result is shown as its first and last rows, and its count. */
export async function* writeTable(
  result: Result,
  { timeZone, maxRows, maxCellWidth, paint }: TableOptions,
): AsyncGenerator<string> {
  const { fields } = result;
  const { head, tail, count } = await keepEnds(result, maxRows);
  const renders = fields.map(({ type }) => orNull(textOf(type, "table", timeZone), "NULL"));
  const rows = [...head, ...tail];
  const texts = rows.map((row) => row.map((value, i) => shorten(harmless(renders[i](value)), maxCellWidth)));
  const names = fields.map(({ name }) => harmless(name));
  const widths = names.map((name, i) =>
    texts.reduce((most, row) => Math.max(most, stringWidth(row[i])), Math.max(1, stringWidth(name))),
  );
  const line = (cells: readonly string[]) => {
    const padded = cells.map((cell, i) => {
      const padding = " ".repeat(widths[i] - stringWidth(cell));
      return isNumeric(fields[i].type) ? padding + cell : i === cells.length - 1 ? cell : cell + padding;
    });
    return `${padded.join(GAP)}\n`;
  };

  let text =
    line(names.map((name) => paint("bold", name))) + line(widths.map((width) => paint("dim", "─".repeat(width))));
  for (let row = 0; row <= rows.length; row++) {
    if (row === head.length && count > rows.length) text += line(fields.map(() => paint("dim", "…")));
    if (row < rows.length)
      text += line(texts[row].map((cell, i) => (rows[row][i] === null ? paint("dim", cell) : cell)));
    if (text.length > 1 << 16) {
      yield text;
      text = "";
    }
  }
  const total = `${count.toLocaleString("en-US")} rows`;
  if (count > rows.length) text += `${total}, ${rows.length} shown. --max-rows all shows every one.\n`;
  yield count === 0 ? `${text}${total}\n` : text;
}

async function keepEnds({ batches }: Result, maxRows: number) {
  const [headSize, tailSize] =
    maxRows === Number.POSITIVE_INFINITY ? [maxRows, 0] : [Math.ceil(maxRows / 2), maxRows >> 1];
  const head: Value[][] = [];
  let tail: Value[][] = [];
  let count = 0;
  for await (const { length, columns } of batches) {
    const rowAt = (row: number) => columns.map((column) => valueAt(column, row));
    let row = 0;
    for (; row < length && head.length < headSize; row++) head.push(rowAt(row));
    for (row = Math.max(row, length - tailSize); row < length; row++) tail.push(rowAt(row));
    tail = tail.slice(Math.max(0, tail.length - tailSize));
    count += length;
  }
  return { head, tail, count };
}

function shorten(text: string, maxWidth: number): string {
  if (2 * text.length <= maxWidth) return text;
  let [kept, width] = ["", 0];
  for (const { segment } of new Intl.Segmenter().segment(text.slice(0, 8 * maxWidth))) {
    width += stringWidth(segment);
    if (width >= maxWidth) break;
    kept += segment;
  }
  return kept === text ? text : `${kept}…`;
}

import Papa from "papaparse";
import type { DecimalMark } from "../../input/source.ts";
import { USUAL_NULLS } from "../../input/text/column.ts";
import { looksLikeDate, looksLikeNumber } from "../../input/text/doubts.ts";
import { marksOf } from "../../input/text/spelling.ts";
import type { Rows } from "./rows.ts";

// What the first rows of a file say about the rest.

/** In order of preference: a comma is more often part of a cell than a tab or a semicolon is. */
const DELIMITERS = ["\t", ";", ",", "|"];
const SAMPLE_ROWS = 100;
const MOST_TITLE_ROWS = 20;

/** The delimiter that gives the most rows the same number of cells. */
export function guessDelimiter(sample: string, usual: string, quoteChar: string): string {
  const scores = DELIMITERS.map((delimiter) => {
    const { data } = Papa.parse<string[]>(sample, {
      delimiter,
      quoteChar,
      newline: "\n",
      preview: SAMPLE_ROWS,
      skipEmptyLines: "greedy",
    });
    const { width, count } = commonestWidth(data.map((row) => row.length));
    const first = data.findIndex((row) => row.length === width);
    // Another delimiter than the usual one has to split the header too, and not just the cells of a lone column.
    const splitsHeader = delimiter === usual || first === 0 || (first > 0 && beginsTable(data, first));
    return width > 1 && splitsHeader ? count : 0;
  });
  const best = Math.max(...scores);
  return best > 0 ? DELIMITERS[scores.indexOf(best)] : usual;
}

function commonestWidth(widths: readonly number[]): { width: number; count: number } {
  const counts = new Map<number, number>();
  for (const width of widths) counts.set(width, (counts.get(width) ?? 0) + 1);
  const [width = 0, count = 0] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [];
  return { width, count };
}

/** A number or a date. Years are left out, since they often name columns. */
export function isDatum(cell: string): boolean {
  return (looksLikeNumber(cell) && /\d/.test(cell) && !/^(?:19|20)\d\d$/.test(cell)) || looksLikeDate(cell, {});
}

/** Whether a row below the first can be the header. A lone word above rows of text is a header itself, and no title. */
function beginsTable(rows: readonly string[][], index: number): boolean {
  const isTitled = index > 1 || /\W/.test(rows[0][0]) || rows[0].length > 1 || rows[index + 1]?.some(isDatum);
  return isTitled && !rows[index].some(isDatum);
}

/** How many rows stand above the header: each has fewer cells than the table, and the header has no datum. */
export function countTitleRows({ rows, lines }: Rows): number {
  const filledWidth = (row: string[]) => row.findLastIndex(Boolean) + 1;
  const sample = rows.slice(0, SAMPLE_ROWS);
  const { width } = commonestWidth(sample.map(filledWidth));
  const header = sample.findIndex((row) => filledWidth(row) >= Math.max(2, width) && !row[0].startsWith("# "));
  if (header <= 0 || header > MOST_TITLE_ROWS || !beginsTable(sample, header)) return 0;
  // A first row of several cells may be the true header, above ragged rows. Something has to set it apart.
  const isSetApart =
    sample.slice(0, header).every((row) => filledWidth(row) <= 1 || row[0].startsWith("#")) ||
    lines[header] > lines[header - 1] + 1 ||
    sample[header + 1]?.some(isDatum);
  return isSetApart ? header : 0;
}

/** The decimal mark that the columns of numbers agree on, if any of them shows it. */
export function evidentMark(rows: readonly string[][], width: number): DecimalMark | undefined {
  const marks = new Set<DecimalMark>();
  for (let column = 0; column < width; column++) {
    const cells = rows.slice(0, SAMPLE_ROWS).map((row) => row[column] ?? "");
    const readings = cells.filter((cell) => !USUAL_NULLS.placeholders.has(cell)).map((cell) => marksOf(cell, false));
    if (readings.some((reading) => reading.length === 0)) continue;
    for (const reading of readings) if (reading.length === 1) marks.add(reading[0]);
  }
  return marks.size === 1 ? [...marks][0] : undefined;
}

import { DataError, quoted } from "../../errors.ts";
import { countLines } from "../../input/encoding.ts";
import type { DecimalMark, ReadOptions, Source } from "../../input/source.ts";
import { type Conventions, USUAL_NULLS } from "../../input/text/column.ts";
import { MAX_ROW_LENGTH } from "../../input/text/limits.ts";
import { unpack } from "../../input/text/store.ts";
import { type Block, type TextTable, textSource } from "../../input/text/table.ts";
import { countTitleRows, evidentMark, guessDelimiter, isDatum } from "./dialect.ts";
import { RowSplitter, type Rows } from "./rows.ts";

export interface CsvFile {
  readonly label: string;
  readonly text: AsyncGenerator<string>;
  /** The delimiter that the file's name suggests. */
  readonly usualDelimiter: string;
  /** Set when waiting for more than the first row could take for ever. */
  readonly isLive: boolean;
}

const TOTAL = /^(?:(?:grand )?totals?|sum|summe|gesamt):?$/i;
const SAMPLE_LENGTH = 1 << 16;
/** Excel's way of naming the delimiter. */
const SEPARATOR_LINE = /^"?sep=(.)"?\n/i;

export async function openCsv({ label, text, usualDelimiter, isLive }: CsvFile, options: ReadOptions): Promise<Source> {
  const pieces = withLineFeeds(text);
  const { sample, skipped, isAll } = await readSample(pieces, options.skip ?? 0, isLive);
  const [separatorLine = "", named] = SEPARATOR_LINE.exec(sample) ?? [];
  const body = sample.slice(separatorLine.length);
  // No text has a NUL, so with that for the quote nothing is quoted.
  const quoteChar = options.quotes ? '"' : "\0";
  const delimiter = options.delimiter ?? named ?? guessDelimiter(body, usualDelimiter, quoteChar);
  const splitter = new RowSplitter({ delimiter, quoteChar }, label, 1 + skipped + countLines(separatorLine));
  const first = isAll ? splitter.end(body) : splitter.push(body);
  const names = takeHeader(first, label, options);

  const nulls = new Set(options.null);
  const toBlock = ({ rows, lines }: Rows): Block => {
    for (let i = 0; i < rows.length; i++) {
      if (rows[i].length !== names.length) checkWidth(rows[i], names, `${label}, line ${lines[i]}`);
    }
    const cells = (column: number) => rows.map((row) => (nulls.size > 0 && nulls.has(row[column]) ? "" : row[column]));
    return { lines, cells };
  };
  const nextBlock = (piece: string): Block => {
    const plain = nulls.size === 0 && splitter.pushPlain(piece, names.length);
    return plain ? { ...plain, cells: (column) => unpack(plain.packed(column)) } : toBlock(splitter.push(piece));
  };
  async function* blocks() {
    yield toBlock(first);
    for await (const piece of pieces) yield nextBlock(piece);
    if (!isAll) yield toBlock(splitter.end(""));
  }
  const conventions: Conventions = {
    ...(options.null ? { nulls: new Set([""]), placeholders: new Set([""]) } : USUAL_NULLS),
    likelyMark: markGuesser(delimiter, evidentMark(first.rows, names.length)),
  };
  const table = { label, names, isPlain: true, conventions: () => conventions };
  return textSource({ ...table, blocks: watchingForTotal(blocks(), table, options) }, options);
}

async function* watchingForTotal(
  blocks: AsyncIterable<Block>,
  { label, names }: Pick<TextTable, "label" | "names">,
  { warn }: ReadOptions,
) {
  let last: Block | undefined;
  for await (const block of blocks) {
    if (block.lines.length > 0) last = block;
    yield block;
  }
  if (last && TOTAL.test(names.map((_, column) => last.cells(column).at(-1)).find(Boolean) ?? "")) {
    warn(
      `${label}, line ${last.lines.at(-1)}: the last row looks like a total, and is read as data. WHERE can leave it out.`,
    );
  }
}

/** The first line's ending is the file's. Where it is a line feed, a carriage return within quotes is data. */
async function* withLineFeeds(text: AsyncIterable<string>): AsyncGenerator<string> {
  let hasReturns: boolean | undefined;
  let endedInReturn = false;
  for await (const piece of text) {
    const ending = hasReturns === undefined && /[\r\n]/.exec(piece);
    if (ending) hasReturns = ending[0] === "\r";
    const rest = endedInReturn && piece.startsWith("\n") ? piece.slice(1) : piece;
    endedInReturn = hasReturns === true && piece.endsWith("\r");
    yield hasReturns ? rest.replace(/\r\r\n|\r\n?/g, "\n") : rest;
  }
}

async function readSample(pieces: AsyncGenerator<string>, skip: number, isLive: boolean) {
  let [sample, skipped] = ["", 0];
  while (!(isLive ? /\S.*\n\s*\S.*\n/.test(sample) : sample.length >= SAMPLE_LENGTH && sample.lastIndexOf("\n") > 0)) {
    const { done, value } = await pieces.next();
    if (done) return { sample: skipped < skip ? "" : sample, skipped, isAll: true };
    sample += value;
    for (; skipped < skip && sample.includes("\n"); skipped++) sample = sample.slice(sample.indexOf("\n") + 1);
    if (sample.length > MAX_ROW_LENGTH) break;
  }
  return { sample, skipped, isAll: false };
}

/** Removes the header and any title from the first rows, and gives the names of the columns. */
function takeHeader(first: Rows, label: string, { header, skip, warn }: ReadOptions): string[] {
  const { rows, lines } = first;
  while (header && rows.length > 1 && rows[0].length > 1 && !rows[0].some(Boolean)) {
    rows.shift();
    lines.shift();
  }
  if (rows.length === 0) throw new DataError("EMPTY_FILE", `${label} is empty: it has not even a header.`);
  if (!header) return rows[0].map((_, index) => `_c${index}`);
  const titles = skip === undefined ? countTitleRows(first) : 0;
  const [names] = rows.splice(0, titles + 1).slice(-1);
  const [line] = lines.splice(0, titles + 1).slice(-1);
  if (titles > 0)
    warn(`${label}: line ${line} is taken for the header, and what is above it for a title. --skip overrides that.`);
  const datum = names.find(isDatum);
  if (datum)
    warn(
      `${label}, line ${line}: ${quoted(datum)} is taken for the name of a column. If there is no header, pass --no-header.`,
    );
  // A delimiter at the end of every line makes no column.
  while (names.length > 1 && !names.at(-1) && rows.every((row) => !row[names.length - 1])) names.pop();
  return names.map((name, index) => name.trim() || `_c${index}`);
}

function checkWidth(row: readonly string[], names: readonly string[], place: string): void {
  const extra = row.slice(names.length).find(Boolean);
  if (row.length > names.length && !extra) return;
  const detail = extra ? `${quoted(extra)} has no column` : `column \`${names[row.length]}\` has no cell`;
  throw new DataError(
    "MALFORMED_CSV_RECORD",
    `${place}: the row has ${row.length} ${row.length === 1 ? "cell" : "cells"} where the header has ${names.length}, and ${detail}.`,
    "quote cells that hold the delimiter; if the delimiter or the header was mistaken, pass --delimiter or --skip",
  );
}

/** Semicolons are used where the comma is the decimal mark, but not only there. Commas are used where it is not. */
function markGuesser(delimiter: string, evident: DecimalMark | undefined): Conventions["likelyMark"] {
  return (cell) => {
    if (delimiter === ";" || evident === ".") return evident;
    if (evident === ",") return cell.includes(".") ? undefined : evident;
    return delimiter === "," || !cell.includes(",") ? "." : undefined;
  };
}

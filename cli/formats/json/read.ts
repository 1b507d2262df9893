import { quoted } from "../../errors.ts";
import type { ReadOptions, Source } from "../../input/source.ts";
import { type Cell, type Conventions, USUAL_NULLS } from "../../input/text/column.ts";
import { CellStore } from "../../input/text/store.ts";
import { type Block, type TextTable, textSource } from "../../input/text/table.ts";
import { malformed, RecordSplitter, type Records } from "./records.ts";

export interface JsonFile {
  readonly label: string;
  readonly text: AsyncGenerator<string>;
  /** Set when the columns have to be taken from the first rows. */
  readonly isLive: boolean;
  /** Columns that the first rows may lack. */
  readonly expected: readonly string[];
}

/** A noncharacter. It marks a string that stands in for a number. */
const NUMBER = "\ufdd0";
/** Numbers that JSON.parse might round or make look whole, and those that Python writes although JSON has none. */
const FRAGILE = /NaN|Infinity|[\d.]{16}|\d[eE][+-]?\d+\s*[,}\]]|\.0+\s*[,}\]]/;
const STRING_OR_NUMBER =
  /"[^"\\]*(?:\\.[^"\\]*)*"|(?:NaN|-?Infinity|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)(?=\s*[,}\]])/g;

export async function openJson({ label, text, isLive, expected }: JsonFile, options: ReadOptions): Promise<Source> {
  const keys = new Keys(options.null);
  const blocks = readBlocks(text, label, keys);
  const table: TextTable = {
    label,
    names: keys.names,
    blocks,
    isPlain: false,
    conventions: (index) => keys.conventions(index),
  };
  if (isLive) {
    const first = await blocks.next();
    for (const name of expected) keys.indexOf(name, {});
    async function* all() {
      if (!first.done) yield first.value;
      yield* blocks;
    }
    return { ...textSource({ ...table, blocks: all() }, options), isSparse: true };
  }
  // A key may first appear in the last row, so the columns are known only at the end.
  const store = new CellStore(table);
  for await (const block of blocks) store.add(block, [...keys.names.keys()]);
  return {
    label,
    columns: keys.names.map((name) => ({ name })),
    isSparse: true,
    read: async (requests) => store.read(requests, options),
  };
}

async function* readBlocks(text: AsyncIterable<string>, label: string, keys: Keys): AsyncGenerator<Block> {
  const splitter = new RecordSplitter(label);
  for await (const piece of text) {
    const records = splitter.push(piece);
    if (records.lines.length > 0) yield toBlock(records, label, keys);
  }
  splitter.end();
}

function toBlock({ texts, lines }: Records, label: string, keys: Keys): Block {
  const columns: Cell[][] = [];
  const nulls = () => new Array<Cell>(lines.length).fill(null);
  texts.forEach((text, row) => {
    try {
      const record = parseKeepingDigits(text);
      for (const key in record) {
        const index = keys.indexOf(key, record);
        columns[index] ??= nulls();
        if (columns[index][row] !== null) throw new SyntaxError(`the key ${quoted(key)} is there in two spellings`);
        columns[index][row] = keys.cellOf(index, record[key]);
      }
    } catch (error) {
      const cause =
        error instanceof RangeError
          ? "nested too deeply"
          : (error as Error).message.replace(/ in JSON at .*|, (?:\.\.\.)?".*/s, "");
      throw malformed(label, lines[row], `the row is not valid JSON (${cause})`);
    }
  });
  return { lines, cells: (index) => columns[index] ?? nulls() };
}

function parseKeepingDigits(text: string): Record<string, unknown> {
  if (!FRAGILE.test(text)) return JSON.parse(text);
  return JSON.parse(text.replace(STRING_OR_NUMBER, (token) => (token[0] === '"' ? token : `"${NUMBER}${token}"`)));
}

/** The keys seen so far, and what kinds of value each has had. */
class Keys {
  readonly names: string[] = [];
  readonly #indexes = new Map<string, number>();
  readonly #firstSpellings = new Map<string, string>();
  readonly #unquoted = new Set<number>();
  readonly #nulls: readonly string[] | undefined;

  constructor(nulls: readonly string[] | undefined) {
    this.#nulls = nulls;
  }

  /** Keys that differ only in case or padding are one column, unless they first meet in one row. */
  indexOf(key: string, record: object): number {
    let index = this.#indexes.get(key);
    if (index === undefined) {
      const folded = key.trim().toLowerCase();
      const twin = this.#firstSpellings.get(folded);
      if (twin === undefined) this.#firstSpellings.set(folded, key);
      const isNew = twin === undefined || Object.hasOwn(record, twin);
      index = isNew ? this.names.push(key.trim()) - 1 : this.indexOf(twin, record);
      this.#indexes.set(key, index);
    }
    return index;
  }

  cellOf(index: number, value: unknown): Cell {
    if (value === null) return null;
    if (typeof value === "object") return JSON.stringify(value).replace(/"\ufdd0([^"]*)"/g, "$1");
    let cell = String(value);
    if (typeof value !== "string" || cell.startsWith(NUMBER)) {
      this.#unquoted.add(index);
      cell = cell.replace(NUMBER, "");
    }
    return this.#nulls?.includes(cell) ? null : cell;
  }

  conventions(index: number): Conventions {
    const placeholders = this.#nulls ? new Set<string>() : USUAL_NULLS.placeholders;
    return { nulls: new Set(), placeholders, mark: ".", isQuoted: !this.#unquoted.has(index) };
  }
}

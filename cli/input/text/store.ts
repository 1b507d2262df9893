import { deserialize, serialize } from "node:v8";
import type { ColumnRequest, Columns, ReadOptions } from "../source.ts";
import type { Cell } from "./column.ts";
import { typeColumn } from "./infer.ts";
import type { Block, TextTable } from "./table.ts";

/** Keeps cells until the whole of their column can settle its type: as bytes, outside the JavaScript heap. */
export class CellStore {
  readonly #table: TextTable;
  readonly #blocks: { readonly length: number; readonly columns: Map<number, Buffer> }[] = [];
  /** Wherever a row does not start on the line after the one before. */
  readonly #jumps: { readonly row: number; readonly line: number }[] = [];
  #length = 0;

  constructor(table: TextTable) {
    this.#table = table;
  }

  add({ lines, cells, packed }: Block, indexes: readonly number[]): void {
    if (lines.length === 0) return;
    const pack = (index: number) =>
      this.#table.isPlain ? (packed?.(index) ?? Buffer.from(cells(index).join("\0"))) : serialize(cells(index));
    this.#blocks.push({ length: lines.length, columns: new Map(indexes.map((index) => [index, pack(index)])) });
    let last = this.#jumps.at(-1);
    for (const line of lines) {
      const row = this.#length++;
      if (last && line - row === last.line - last.row) continue;
      last = { row, line };
      this.#jumps.push(last);
    }
  }

  read(requests: readonly ColumnRequest[], options: ReadOptions): Columns {
    const { label, names, conventions } = this.#table;
    const placeOf = (row: number) => {
      const jump = this.#jumps.findLast((jump) => jump.row <= row) ?? { row, line: 1 };
      return `${label}, line ${jump.line + row - jump.row}`;
    };
    const columns = requests.map(({ index, type }, done) => {
      options.progress(`Reading ${label}: column ${done + 1} of ${requests.length}`);
      const blocks = () => this.#cells(index);
      const column = {
        label,
        name: names[index],
        length: this.#length,
        blocks,
        placeOf,
        conventions: conventions(index),
      };
      const parsed = typeColumn(column, type, options, "whole");
      for (const block of this.#blocks) block.columns.delete(index);
      return parsed;
    });
    return { length: this.#length, columns, placeOf };
  }

  *#cells(index: number): Generator<Cell[]> {
    for (const { length, columns } of this.#blocks) {
      const bytes = columns.get(index);
      if (!bytes) yield new Array(length).fill(null);
      else yield this.#table.isPlain ? unpack(bytes) : deserialize(bytes);
    }
  }
}

export function unpack(cells: Buffer): string[] {
  return cells.toString().split("\0");
}

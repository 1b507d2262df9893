import type { ReadOptions, Source } from "../source.ts";
import type { Cell, Conventions, TextColumn } from "./column.ts";
import { type ParsedColumn, parseAs, typeColumn } from "./infer.ts";
import { CellStore } from "./store.ts";

/** Some rows of a text file. */
export interface Block {
  /** The line on which each row starts. */
  readonly lines: readonly number[];
  cells(column: number): Cell[];
  /** The same cells as `unpack` takes them, where they are at hand in that form. */
  packed?(column: number): Buffer;
}

export interface TextTable {
  readonly label: string;
  readonly names: readonly string[];
  readonly blocks: AsyncIterable<Block>;
  /** Set where a cell is always a string without NUL characters. */
  readonly isPlain: boolean;
  conventions(column: number): Conventions;
}

export function textSource(table: TextTable, options: ReadOptions): Source {
  return {
    label: table.label,
    columns: table.names.map((name) => ({ name })),
    async read(requests) {
      const store = new CellStore(table);
      for await (const block of table.blocks)
        store.add(
          block,
          requests.map(({ index }) => index),
        );
      return store.read(requests, options);
    },
    async *follow(requests) {
      let columns: ParsedColumn[] | undefined;
      for await (const { lines, cells } of table.blocks) {
        if (lines.length === 0) continue;
        const placeOf = (row: number) => `${table.label}, line ${lines[row]}`;
        columns = requests.map(({ index, type }, i) => {
          const [name, conventions] = [table.names[index], table.conventions(index)];
          const column: TextColumn = {
            label: table.label,
            name,
            length: lines.length,
            blocks: () => [cells(index)],
            placeOf,
            conventions,
          };
          return columns ? parseAs(column, columns[i]) : typeColumn(column, type, options, "first rows");
        });
        yield { length: lines.length, columns, placeOf };
      }
    },
  };
}

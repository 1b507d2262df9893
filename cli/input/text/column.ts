import type { Type } from "../../../compiler/ir/types.ts";
import type { Vector } from "../../../runtime/vector.ts";
import { quoted } from "../../errors.ts";
import { VectorBuilder } from "../../vectors.ts";
import type { DecimalMark } from "../source.ts";
import type { Parser } from "./parsers.ts";

export type Cell = string | null;

/** A column whose type is not yet known, with what its file says about how to read it. */
export interface TextColumn {
  /** Its file, in messages. */
  readonly label: string;
  readonly name: string;
  readonly length: number;
  /** May be gone through many times. */
  blocks(): Iterable<readonly Cell[]>;
  placeOf(row: number): string;
  readonly conventions: Conventions;
}

export interface Conventions {
  /** Cells that are NULL in a column of any type. */
  readonly nulls: ReadonlySet<string>;
  /** Cells that are NULL in a column of any type but STRING. */
  readonly placeholders: ReadonlySet<string>;
  /** Set where the file tells strings from numbers and booleans, and has only strings here. */
  readonly isQuoted?: boolean;
  /** Set where the format leaves no doubt. */
  readonly mark?: DecimalMark | undefined;
  /** The mark of a number such as 1.234 or 1,234, when nothing in its column tells. */
  likelyMark?(cell: string): DecimalMark | undefined;
}

const NULLS = ["", "NULL", "null", "Null", "\\N", "N/A", "n/a", "#N/A", "#NA", "<NA>", "(null)"];
const PLACEHOLDERS = [...NULLS, "NA", "na", "n.a.", "None", "none", "nil", "NaT", "-", "--", "–", "—", ".", "?"];

/** NA is also Namibia, and None a category: such words are NULL only among values that are not text. */
export const USUAL_NULLS: Conventions = { nulls: new Set(NULLS), placeholders: new Set(PLACEHOLDERS) };

/** A type, and how to read cells as it. */
export interface Reading {
  readonly type: Type;
  readonly parse: Parser;
}

/** A cell, and where it is in its column. */
export interface Found {
  readonly row: number;
  readonly cell: string;
}

/** The whole column in one reading, or the first cell that does not fit it. */
export function parseColumn(column: TextColumn, { type, parse }: Reading): Vector | Found {
  const { nulls, placeholders } = column.conventions;
  const builder = new VectorBuilder(type, column.length);
  const isText = type.kind === "string";
  let row = 0;
  for (const cells of column.blocks()) {
    for (const cell of cells) {
      if (cell === null || (isText && nulls.has(cell))) builder.set(row++, null);
      else {
        const value = parse(cell) ?? null;
        if (value === null && !placeholders.has(cell.trim())) return { row, cell };
        builder.set(row++, value);
      }
    }
  }
  return builder.finish();
}

export function isMisfit(outcome: Vector | Found): outcome is Found {
  return "cell" in outcome;
}

/** The first cell that passes the test, leaving out those that stand for NULL. */
export function findCell(column: TextColumn, test: (cell: string) => unknown): Found | undefined {
  let row = 0;
  for (const cells of column.blocks()) {
    for (const cell of cells) {
      if (cell !== null && !column.conventions.placeholders.has(cell.trim()) && test(cell)) return { row, cell };
      row++;
    }
  }
  return undefined;
}

/** The start of a sentence about a cell. */
export function describe(column: TextColumn, { row, cell }: Found): string {
  return `${column.placeOf(row)}, column \`${column.name}\`: ${quoted(cell)}`;
}

/** The flag that declares a column's type. */
export function declaration({ name }: TextColumn, type: string): string {
  return /^\w+$/.test(name) ? `--schema "${name} ${type}"` : `--schema '\`${name}\` ${type}'`;
}

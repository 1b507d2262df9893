import { DataError } from "../../errors.ts";
import { DATE_ORDERS, type DateOrder, type DecimalMark, type ReadOptions } from "../source.ts";
import { declaration, describe, findCell, type TextColumn } from "./column.ts";
import { readMoment } from "./dates.ts";
import { plainNumber, readDouble } from "./numbers.ts";

// Settles, from all of a column, the two things that one cell may leave open.

export const MARKS: readonly DecimalMark[] = [".", ","];

/** The marks under which a cell is a number. */
export function marksOf(cell: string, lenient: boolean): DecimalMark[] {
  return MARKS.filter((mark) => plainNumber(cell, { mark, lenient }) !== undefined);
}

/** Undefined where no cell has a mark and the file suggests none. */
export function decimalMarkOf(column: TextColumn, options: ReadOptions, lenient: boolean): DecimalMark | undefined {
  const { mark, likelyMark } = column.conventions;
  if (mark ?? options.decimalMark) return mark ?? options.decimalMark;
  const telling = findCell(column, (cell) => /[.,]/.test(cell) && marksOf(cell, lenient).length < 2);
  if (telling) return marksOf(telling.cell, lenient)[0] ?? ".";
  const open = findCell(column, (cell) => cell.includes(",")) ?? findCell(column, (cell) => cell.includes("."));
  const likely = likelyMark?.(open?.cell ?? "");
  if (!open || likely) return likely;
  if (findCell(column, (cell) => readDouble(cell, { mark: ".", lenient }, "round") === undefined)) return ".";
  const [point, comma] = MARKS.map((mark) => plainNumber(open.cell, { mark, lenient }));
  throw new DataError(
    "AMBIGUOUS_NUMBER_FORMAT",
    `${describe(column, open)} may be ${point} or ${comma}, and no other number tells which.`,
    `pass --decimal-mark point or --decimal-mark comma, or ${declaration(column, "STRING")}`,
  );
}

/** The order that reads `cell`, which has more than one meaning or none, and every other date in the column. */
export function dateOrderOf(column: TextColumn, cell: string, lenient: boolean): DateOrder | undefined {
  const readsAll = (order: DateOrder) =>
    readMoment(cell, { order, lenient }) && !findCell(column, (other) => !readMoment(other, { order, lenient }));
  const orders = DATE_ORDERS.filter(readsAll);
  const open = orders.length > 1 && findCell(column, (other) => other === cell);
  if (!open) return orders[0];
  throw new DataError(
    "AMBIGUOUS_DATE_FORMAT",
    `${describe(column, open)} is a date in more than one order, and no other date tells which.`,
    `pass ${orders.map((order) => `--date-order ${order}`).join(" or ")}, or ${declaration(column, "STRING")}`,
  );
}

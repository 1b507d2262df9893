import { DATE_ORDERS, type ReadOptions } from "../source.ts";
import { declaration, describe, findCell, type TextColumn } from "./column.ts";
import { readMoment } from "./dates.ts";
import { readDouble } from "./numbers.ts";
import { MARKS } from "./spelling.ts";

const SAMPLE_SIZE = 200;
const NUMBER_WITH_UNIT = /^[(+-]?\p{Sc}\s?[(-]?\d[\d.,' ]*\)?$|^[+-]?\d[\d.,' ]*\s?[\p{Sc}%-]$|^\(\d[\d.,]*\)$/u;
const [SERIAL_OF_1970, SERIAL_OF_2050] = [25569, 54789];
const DATE_NAME = /(?<![a-z])(?:date|datum|day|datetime|timestamp|ts)(?![a-z])/i;
const DATE_SHAPE = /^\d{1,4}([-/])\d\d?\1\d{2,4}(?:$|[T ]\d)/;

export function looksLikeNumber(cell: string): boolean {
  return MARKS.some((mark) => readDouble(cell, { mark, lenient: false }, "round") !== undefined);
}

export function looksLikeDate(cell: string, { dateOrder }: Pick<ReadOptions, "dateOrder">): boolean {
  return (dateOrder ? [dateOrder] : DATE_ORDERS).some((order) => readMoment(cell, { order, lenient: false }));
}

/** Text sorts and compares otherwise than numbers and dates do, so a column that nearly was one of those earns a warning. */
export function doubtAboutText(column: TextColumn, options: ReadOptions): string | undefined {
  const sample: string[] = [];
  findCell(column, (cell) => sample.push(cell) === SAMPLE_SIZE);
  const mostly = (test: (cell: string) => boolean) =>
    sample.length > 0 && 2 * sample.filter(test).length >= sample.length;
  const about = (test: (cell: string) => boolean, complaint: string, remedy: string) => {
    const found = findCell(column, test);
    return found && `${describe(column, found)} ${complaint}, so the column is read as text.\nhint: ${remedy}`;
  };
  const accept = acceptText(column);
  const mend = `mend the cell, pass --null if it means NULL, or ${accept}`;

  const isDate = (cell: string) => looksLikeDate(cell, options);
  if (mostly((cell) => isDate(cell) || DATE_SHAPE.test(cell))) {
    return (
      about(
        (cell) => !isDate(cell),
        "is not plainly a date",
        `pass ${declaration(column, "DATE")} if it is one; else ${mend}`,
      ) ?? about(() => true, "is not in the order of every other date", mend)
    );
  }
  if (column.conventions.isQuoted) {
    const remedy = `pass ${declaration(column, "DOUBLE")} if it is a number; else ${accept}`;
    return sample.every(looksLikeNumber) ? about(() => true, "is in quotes", remedy) : undefined;
  }
  const hasUnit = (cell: string) => NUMBER_WITH_UNIT.test(cell);
  if (mostly((cell) => looksLikeNumber(cell) || hasUnit(cell))) {
    const remedy = `${declaration(column, "DOUBLE")} reads currency signs and parentheses; ${accept}`;
    return (
      about(hasUnit, "is more than a number", remedy) ??
      about((cell) => !looksLikeNumber(cell) && !/^\+?\d+$/.test(cell), "is not a number", mend) ??
      about((cell) => /[.,]/.test(cell), "does not have the decimal mark of every other number", mend)
    );
  }
  return undefined;
}

/** R writes NA for a missing string, and it is also a word. */
export function doubtAboutNa(column: TextColumn): string | undefined {
  const { nulls, placeholders, isQuoted } = column.conventions;
  if (isQuoted) return undefined;
  const na =
    placeholders.has("NA") &&
    findCell({ ...column, conventions: { nulls, placeholders: nulls } }, (cell) => cell === "NA");
  return na
    ? `${describe(column, na)} is kept as text.\nhint: pass --null NA if it means NULL, or ${acceptText(column)}`
    : undefined;
}

/** A spreadsheet saves a date that has lost its format as a count of days. */
export function doubtAboutSerials(column: TextColumn): string | undefined {
  const isSerial = (cell: string) => Number(cell) >= SERIAL_OF_1970 && Number(cell) < SERIAL_OF_2050;
  const found =
    DATE_NAME.test(column.name) && !findCell(column, (cell) => !isSerial(cell)) && findCell(column, isSerial);
  if (!found) return undefined;
  const hint = "date_add(DATE'1899-12-30', INT(n)) gives the date of a number n";
  return `${describe(column, found)} may be a spreadsheet's date, and is read as a number.\nhint: ${hint}`;
}

function acceptText(column: TextColumn): string {
  return `pass ${declaration(column, "STRING")} if it is text`;
}

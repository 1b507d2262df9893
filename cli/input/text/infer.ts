import {
  BIGINT,
  BOOLEAN,
  DATE,
  DOUBLE,
  decimal,
  INT,
  isDatetime,
  isNumeric,
  MAX_PRECISION,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  type Type,
  typeName,
  VOID,
} from "../../../compiler/ir/types.ts";
import type { Vector } from "../../../runtime/vector.ts";
import { DataError } from "../../errors.ts";
import { cutWarning } from "../precision.ts";
import type { ReadOptions } from "../source.ts";
import {
  declaration,
  describe,
  type Found,
  findCell,
  isMisfit,
  parseColumn,
  type Reading,
  type TextColumn,
} from "./column.ts";
import { hasShortYear, readMoment } from "./dates.ts";
import { doubtAboutNa, doubtAboutSerials, doubtAboutText, looksLikeDate, looksLikeNumber } from "./doubts.ts";
import { plainNumber, readDouble } from "./numbers.ts";
import { parserOf, type Spelling } from "./parsers.ts";
import { dateOrderOf, decimalMarkOf } from "./spelling.ts";

export interface ParsedColumn extends Reading {
  readonly vector: Vector;
}

/** In a stream the first rows settle the type, so it has to leave room for those to come. */
export type Extent = "whole" | "first rows";

/** Reads a column as its declared type, or else as the narrowest type that loses nothing of any cell. */
export function typeColumn(
  column: TextColumn,
  declared: Type | undefined,
  options: ReadOptions,
  extent: Extent,
): ParsedColumn {
  const warnOfCut = cutWarning(column.label, column.name, options.warn);
  // A reading that is tried and dropped cuts nothing. The one that is kept goes on to read the rest of a stream.
  let [isSettled, wasCut] = [false, false];
  const onCut = () => {
    if (isSettled) warnOfCut();
    wasCut = true;
  };
  const spelling = { mark: undefined, order: options.dateOrder, timeZone: options.timeZone, lenient: false, onCut };
  const parsed = settle(column, declared, spelling, options, extent);
  isSettled = true;
  if (wasCut && isDatetime(parsed.type)) warnOfCut();
  return parsed;
}

function settle(
  column: TextColumn,
  declared: Type | undefined,
  spelling: Spelling,
  options: ReadOptions,
  extent: Extent,
): ParsedColumn {
  if (declared) return parseAs(column, declaredReading(column, declared, { ...spelling, lenient: true }, options));
  const parsed = asOtherThanText(column, spelling, options, extent);
  const result = parsed ?? parseAs(column, readingOf(STRING, spelling));
  const doubt = parsed
    ? isNumeric(parsed.type) && doubtAboutSerials(column)
    : (doubtAboutText(column, options) ?? (result.vector.dictionary?.includes("NA") && doubtAboutNa(column)));
  if (doubt) options.warn(doubt);
  return result;
}

export function parseAs(column: TextColumn, reading: Reading): ParsedColumn {
  const outcome = parseColumn(column, reading);
  if (!isMisfit(outcome)) return { ...reading, vector: outcome };
  const reason = `${describe(column, outcome)} does not fit ${typeName(reading.type)}.`;
  throw new DataError("CAST_INVALID_INPUT", reason, hintFor(column, outcome, reading.type));
}

function hintFor(column: TextColumn, { cell }: Found, type: Type): string {
  if (type.kind === "timestamp" && readMoment(cell, { order: undefined, lenient: true })) {
    return `the clocks of --time-zone skipped that time; ${declaration(column, "TIMESTAMP_NTZ")} reads it as it stands`;
  }
  const flag = isDatetime(type) ? "--date-order" : "--decimal-mark";
  return `mend the cell, pass --null if it means NULL, or say how to read the column with --schema or ${flag}`;
}

function readingOf(type: Type, spelling: Spelling): Reading {
  return { type, parse: parserOf(type, spelling) };
}

function firstFit(column: TextColumn, readings: readonly Reading[]): ParsedColumn | undefined {
  for (const reading of readings) {
    const outcome = parseColumn(column, reading);
    if (!isMisfit(outcome)) return { ...reading, vector: outcome };
  }
  return undefined;
}

function declaredReading(column: TextColumn, type: Type, spelling: Spelling, options: ReadOptions): Reading {
  if (isNumeric(type)) return readingOf(type, { ...spelling, mark: decimalMarkOf(column, options, true) });
  return readingOf(type, isDatetime(type) ? withDateOrder(column, spelling) : spelling);
}

function withDateOrder(column: TextColumn, spelling: Spelling): Spelling {
  // Only a date that does not start with its year can be in doubt.
  const open = !spelling.order && findCell(column, (cell) => !/^\d{4}/.test(cell) && !readMoment(cell, spelling));
  return open ? { ...spelling, order: dateOrderOf(column, open.cell, spelling.lenient) } : spelling;
}

function asOtherThanText(column: TextColumn, spelling: Spelling, options: ReadOptions, extent: Extent) {
  const first = findCell(column, () => true);
  if (!first) return asVoid(column, extent);
  if (looksLikeDate(first.cell, options)) return asDatetime(column, first, spelling, options);
  if (column.conventions.isQuoted) return undefined;
  if (looksLikeNumber(first.cell)) return asNumber(column, spelling, options, extent);
  return firstFit(column, [readingOf(BOOLEAN, spelling)]);
}

function asVoid(column: TextColumn, extent: Extent): ParsedColumn | undefined {
  if (extent === "first rows" && column.length > 0) return undefined;
  const { nulls } = column.conventions;
  const strict = { ...column, conventions: { nulls, placeholders: nulls } };
  return firstFit(strict, [{ type: VOID, parse: () => undefined }]);
}

function asNumber(column: TextColumn, plain: Spelling, options: ReadOptions, extent: Extent): ParsedColumn | undefined {
  const integers = (spelling: Spelling) => [readingOf(INT, spelling), readingOf(BIGINT, spelling)];
  // Whole numbers with no separator need no mark, and so no search for one.
  const whole = extent === "whole" && !options.decimalMark && firstFit(column, integers(plain));
  if (whole) return whole;
  const spelling = { ...plain, mark: decimalMarkOf(column, options, false) };
  const widths = extent === "whole" ? integers(spelling) : [];
  return (
    firstFit(column, [...widths, readingOf(DOUBLE, spelling)]) ?? firstFit(column, longNumberReadings(column, spelling))
  );
}

/** For numbers with more digits than a double has. Whole ones that are too long even for a DECIMAL stay text. */
function longNumberReadings(column: TextColumn, spelling: Spelling): Reading[] {
  let [wholeDigits, scale, isFloating] = [1, 0, false];
  const misfit = findCell(column, (cell) => {
    const [whole, fraction = ""] = plainNumber(cell, spelling)?.replace("-", "").split(".") ?? [];
    isFloating ||= whole === undefined || /e/i.test(cell);
    wholeDigits = Math.max(wholeDigits, whole?.length ?? 0);
    scale = Math.max(scale, fraction.length);
    return whole === undefined && readDouble(cell, spelling, "round") === undefined;
  });
  if (misfit) return [];
  if (!isFloating && wholeDigits + scale <= MAX_PRECISION)
    return [readingOf(decimal(wholeDigits + scale, scale), spelling)];
  return isFloating || scale > 0 ? [{ type: DOUBLE, parse: (cell) => readDouble(cell, spelling, "round") }] : [];
}

function asDatetime(column: TextColumn, first: Found, plain: Spelling, options: ReadOptions): ParsedColumn | undefined {
  const attempt = (spelling: Spelling) =>
    firstFit(
      column,
      [DATE, TIMESTAMP, TIMESTAMP_NTZ].map((type) => readingOf(type, spelling)),
    );
  const parsed = attempt(plain) ?? attempt(withDateOrder(column, plain));
  if (parsed && hasShortYear(first.cell)) {
    options.warn(`${describe(column, first)} has no century. Years are taken to be from 1969 to 2068.`);
  }
  if (parsed?.type === TIMESTAMP_NTZ) {
    options.warn(
      `Column \`${column.name}\` has a time that the clocks of ${options.timeZone} skipped, and is read as TIMESTAMP_NTZ.`,
    );
  }
  return parsed;
}

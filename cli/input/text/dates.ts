import { clockOrNull, dateOrNull } from "../../../runtime/time/calendar.ts";
import { parseFraction } from "../../../runtime/time/micros.ts";
import { fixedOffset } from "../../../runtime/time/zone.ts";
import { DATE_ORDERS, type DateOrder } from "../source.ts";

export interface DateStyle {
  /** Without one, a date that two orders would read differently is refused. */
  readonly order: DateOrder | undefined;
  /** Where the type is declared, 20240131, 2024-01 and 31.1.24 are dates too. */
  readonly lenient: boolean;
}

/** What a cell says, before any time zone is applied. */
export interface Moment {
  /** Whole milliseconds on the wall clock. */
  readonly local: number;
  readonly micros: number;
  readonly hasNanos: boolean;
  readonly hasClock: boolean;
  readonly offset: number | undefined;
}

const MONTHS = "january february march april may june july august september october november december".split(" ");
/** Two-digit years from this one up are in the 1900s, as POSIX has it. */
const CENTURY_PIVOT = 69;

const ISO = /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d:\d\d(?:\.\d{1,6})?Z?)?$/;
const CLOCK =
  /(?:T|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?(?:\s?([AP])\.?M\.?)?(?: ?(Z|UTC|GMT|(?:UTC|GMT)?[+-]\d\d?(?::?\d\d){0,2})(?: \([\w ]+\))?)?$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?|[a-z]{3,9})\2(\d\d?)$/i;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)$/;
const MONTH_DAY = /^([a-z]{3,9})\.?[ -](\d\d?)(?:st|nd|rd|th)?,?[ -](\d{4}|\d\d)$/i;
const DAY_MONTH = /^(\d\d?)(?:st|nd|rd|th|\.)?[ /-]?([a-z]{3,9})\.?,?[ /-]?(\d{4}|\d\d)$/i;

export function readMoment(cell: string, style: DateStyle): Moment | undefined {
  if (ISO.test(cell)) return readIso(cell);
  if (cell.length > 80) return undefined;
  const text = cell.trim().replace(/\s+/g, " ");
  const clock = CLOCK.exec(text);
  const date = readDate(text.slice(0, clock?.index).replace(WEEKDAY, ""), style);
  if (date === null) return undefined;
  if (!clock) return { local: date, micros: 0, hasNanos: false, hasClock: false, offset: undefined };
  const [, hours, minutes, seconds = 0, fraction = "", half, zone] = clock;
  if (half && +hours > 12) return undefined;
  const time = clockOrNull(half ? (+hours % 12) + (/p/i.test(half) ? 12 : 0) : +hours, +minutes, +seconds);
  const offset = zone ? fixedOffset(zone.toUpperCase()) : undefined;
  if (time === null || (zone && offset === undefined)) return undefined;
  return {
    local: date + time,
    micros: parseFraction(fraction),
    hasNanos: +fraction.slice(6) > 0,
    hasClock: true,
    offset,
  };
}

/** The common case, read by position. */
function readIso(cell: string): Moment | undefined {
  const hasClock = cell.length > 10;
  const date = dateOrNull(100 * pairAt(cell, 0) + pairAt(cell, 2), pairAt(cell, 5), pairAt(cell, 8));
  const time = hasClock ? clockOrNull(pairAt(cell, 11), pairAt(cell, 14), pairAt(cell, 17)) : 0;
  if (date === null || time === null) return undefined;
  const isUtc = cell.charCodeAt(cell.length - 1) === 90;
  const end = cell.length - Number(isUtc);
  let micros = 0;
  for (let at = 20; at < 26; at++) micros = 10 * micros + (at < end ? cell.charCodeAt(at) - 48 : 0);
  return { local: date + time, micros, hasNanos: false, hasClock, offset: isUtc ? 0 : undefined };
}

function pairAt(text: string, at: number): number {
  return 10 * (text.charCodeAt(at) - 48) + text.charCodeAt(at + 1) - 48;
}

function readDate(text: string, style: DateStyle): number | null {
  let match = YEAR_FIRST.exec(text);
  if (match) return dateFrom(match[1], match[3], match[4]);
  match = YEAR_LAST.exec(text);
  if (match) return readNumericDate(match, style);
  match = MONTH_DAY.exec(text);
  if (match) return dateFrom(match[3], match[1], match[2]);
  match = DAY_MONTH.exec(text);
  if (match) return dateFrom(match[3], match[2], match[1]);
  if (!style.lenient) return null;
  match = /^(\d{4})(?:(\d\d)(\d\d)|[-/](\d\d?))$/.exec(text);
  if (match) return dateFrom(match[1], match[2] ?? match[4], match[3] ?? "1");
  match = /^([a-z]{3,9})\.?[ -](\d{4})$/i.exec(text);
  return match && dateFrom(match[2], match[1], "1");
}

function readNumericDate([, first, separator, second, last]: string[], { order, lenient }: DateStyle): number | null {
  // 1.2.10 is more likely a version, and 12-10-11 a sort code.
  if (last.length === 2 && separator !== "/" && !lenient) return null;
  const inOrder = (order: DateOrder) => {
    if (order === "ymd") return first.length === 2 && last.length === 2 ? dateFrom(first, second, last) : null;
    return order === "dmy" ? dateFrom(last, second, first) : dateFrom(last, first, second);
  };
  // The countries that write dates with points put the day first.
  const known = order ?? (separator === "." ? "dmy" : undefined);
  if (known) return inOrder(known);
  const [date = null, ...others] = DATE_ORDERS.map(inOrder).filter((date) => date !== null);
  return others.every((other) => other === date) ? date : null;
}

function dateFrom(year: string, month: string, day: string): number | null {
  const century = year.length > 2 ? 0 : +year < CENTURY_PIVOT ? 2000 : 1900;
  const number = +month || MONTHS.findIndex((name) => name.startsWith(month.toLowerCase())) + 1;
  return dateOrNull(century + +year, number, +day);
}

export function hasShortYear(cell: string): boolean {
  return !/\d{4}/.test(cell.replace(CLOCK, ""));
}

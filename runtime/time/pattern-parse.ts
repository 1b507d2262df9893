import { fail } from "../errors.ts";
import { excerptOf } from "../numbers/parse.ts";
import { civil, clockOrNull, dateOf, dateOrNull } from "./calendar.ts";
import { parseFraction, timeOrNull, withMicros } from "./micros.ts";
import type { Reading } from "./parse.ts";
import { MONTH_NAMES, type Pattern, type PatternField } from "./pattern.ts";

// Reads text by a pattern as java.time does in its strict style: left to right, never going back over a field.

interface Scan {
  readonly text: string;
  at: number;
  /** By pattern letter. NaN, which no date or clock accepts, if a field came twice with different values. */
  fields: Record<string, number | undefined>;
  zone: string | undefined;
}

export function parsePattern(text: string, pattern: Pattern): Reading | null {
  const scan: Scan = { text, at: 0, fields: {}, zone: undefined };
  if (!readSection(scan, pattern) || scan.at < text.length) return null;
  const date = resolveDate(scan.fields);
  const time = resolveClock(scan.fields);
  const local = date === null || time === null ? null : timeOrNull(withMicros(date + time, scan.fields.S ?? 0));
  return local === null ? null : { local, zone: scan.zone };
}

export function unparsable(text: string, pattern: string): never {
  const reason = `${excerptOf(text)} is no date or time of the form ${excerptOf(pattern)}`;
  return fail("CANNOT_PARSE_TIMESTAMP", `${reason}; try_to_date and try_to_timestamp give NULL instead`);
}

function readSection(scan: Scan, pattern: Pattern): boolean {
  return pattern.every((part, i) => {
    if (typeof part === "string") return skip(scan, part);
    if ("letter" in part) return readField(scan, part, reservedDigits(pattern, i + 1));
    const trial = { ...scan, fields: { ...scan.fields } };
    if (readSection(trial, part)) Object.assign(scan, trial);
    return true;
  });
}

function skip(scan: Scan, expected: string): boolean {
  const found = scan.text.slice(scan.at, scan.at + expected.length);
  if (found !== expected && found.toLowerCase() !== expected.toLowerCase()) return false;
  scan.at += expected.length;
  return true;
}

function take(scan: Scan, expected: RegExp): string | undefined {
  expected.lastIndex = scan.at;
  const found = expected.exec(scan.text)?.[0];
  scan.at += found?.length ?? 0;
  return found;
}

/** In `yyyyMMdd`, the year must leave four digits for the fields of fixed width that follow it. */
function reservedDigits(pattern: Pattern, from: number): number {
  const next = pattern[from];
  if (typeof next !== "object" || !("letter" in next)) return 0;
  const { letter, count } = next;
  const isFixed = letter === "D" ? count === 3 : letter === "S" ? count === 1 : count === 2 && !/[GVzXxZ]/.test(letter);
  return isFixed ? count + reservedDigits(pattern, from + 1) : 0;
}

function readField(scan: Scan, field: PatternField, reserved: number): boolean {
  if ("VzOXxZ".includes(field.letter)) {
    scan.zone = readZone(scan, field);
    return scan.zone !== undefined;
  }
  const names = namesOf(field);
  const value = names
    ? names.findIndex((name) => skip(scan, name)) + 1 || undefined
    : readNumber(scan, field, reserved);
  const letter = field.letter === "L" ? "M" : field.letter;
  scan.fields[letter] = (scan.fields[letter] ?? value) === value ? value : NaN;
  return value !== undefined;
}

/** The words that a field may be, which stand for 1, 2 and so on. */
function namesOf({ letter, count }: PatternField): readonly string[] | undefined {
  if (letter === "a") return ["AM", "PM"];
  if (letter === "G") return count === 4 ? ["Before Christ", "Anno Domini"] : ["BC", "AD"];
  if ((letter !== "M" && letter !== "L") || count < 3) return undefined;
  return count === 4 ? MONTH_NAMES : MONTH_NAMES.map((name) => name.slice(0, 3));
}

function readNumber(scan: Scan, { letter, count }: PatternField, reserved: number): number | undefined {
  const isYear = letter === "u" || letter === "y";
  const least = letter === "S" ? 1 : count;
  const most = letter === "S" ? count : count === 1 || (isYear && count > 2) ? 19 : letter === "D" ? 3 : 2;
  const sign = most === 19 ? (take(scan, /[+-]/y) ?? "") : "";
  const start = scan.at;
  const available = take(scan, /\d*/y)?.length ?? 0;
  if (available < least) return undefined;
  scan.at = start + Math.max(least, Math.min(most, available - (letter === "S" ? 0 : reserved)));
  const digits = scan.text.slice(start, scan.at);
  if (letter === "S") return parseFraction(digits);
  if (sign === "-") return -digits || undefined;
  // A year has a plus sign exactly when it is longer than its padding.
  if ((sign === "+") !== (isYear && count > 3 && digits.length > count)) return undefined;
  return isYear && count === 2 ? 2000 + Number(digits) : Number(digits);
}

const OFFSETS = [
  /[+-]\d\d(?:\d\d)?/y,
  /[+-]\d{4}/y,
  /[+-]\d\d:\d\d/y,
  /[+-]\d{4}(?:\d\d)?/y,
  /[+-]\d\d:\d\d(?::\d\d)?/y,
];

function readZone(scan: Scan, { letter, count }: PatternField): string | undefined {
  if (letter === "O" || (letter === "Z" && count === 4)) {
    const offset = count === 4 ? /GMT(?:[+-]\d\d:\d\d(?::\d\d)?)?/iy : /GMT(?:[+-]\d\d?(?::\d\d){0,2})?/iy;
    return take(scan, offset)?.toUpperCase();
  }
  if (letter === "V" || letter === "z") {
    const zone = take(scan, /(?:UTC?|GMT)?[+-]\d\d:\d\d(?::\d\d)?|[A-Za-z][\w/+-]*/y);
    if (letter === "V" || !zone || !/^[A-Z]{2,4}T$/.test(zone) || zone === "GMT") return zone;
    fail("UNSUPPORTED_FEATURE", `the zone abbreviation ${zone} is ambiguous; use an offset or an IANA name`);
  }
  if ((letter === "X" || (letter === "Z" && count === 5)) && skip(scan, "Z")) return "Z";
  return take(scan, OFFSETS[letter === "Z" && count < 4 ? 1 : count - 1]);
}

/** What the pattern leaves out comes from 1970-01-01. */
function resolveDate({ G: era, y: yearOfEra, u, M: month, d: day, D: ordinal }: Scan["fields"]): number | null {
  if (yearOfEra !== undefined && !(yearOfEra > 0)) return null;
  const year = yearOfEra === undefined ? (u ?? 1970) : era === 1 ? 1 - yearOfEra : yearOfEra;
  if (ordinal === undefined) return dateOrNull(year, month ?? 1, day ?? 1);
  const date = dateOf(year, 1, ordinal);
  const found = civil(date);
  return found.year === year && found.month === (month ?? found.month) && found.day === (day ?? found.day)
    ? date
    : null;
}

function resolveClock({ a: half, H, k, K, h, m: minute = 0, s: second = 0 }: Scan["fields"]): number | null {
  const ofDay = hourOf(H, k, 24);
  const ofHalf = hourOf(K, h, 12);
  const hour = ofDay ?? (ofHalf ?? 0) + (half === 2 ? 12 : 0);
  const agrees = (ofHalf ?? hour % 12) === hour % 12 && (half === undefined || half === (hour < 12 ? 1 : 2));
  return agrees ? clockOrNull(hour, minute, second) : null;
}

/** One hour may be counted from 0, and from 1 up to `cycle`. NaN if either is out of range, or they differ. */
function hourOf(fromZero: number | undefined, fromOne: number | undefined, cycle: number): number | undefined {
  if (fromOne === undefined) return fromZero;
  const hour = fromOne % cycle;
  return fromOne >= 1 && fromOne <= cycle && (fromZero ?? hour) === hour ? hour : NaN;
}

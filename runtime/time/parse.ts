import { clockOrNull, dateOrNull, startOfDay } from "./calendar.ts";
import { addMillis, parseFraction, timeOrNull, withMicros } from "./micros.ts";
import { findZone, toInstant, toLocal, type Zone } from "./zone.ts";

// Dates and timestamps as CAST(text AS …) reads them. Each function gives null for text that Spark refuses.

const DATE = /^([+-]?\d{4,7})(?:-(\d\d?)(?:-(\d\d?)(?:[ T].*)?)?)?$/s;
const DATE_THEN_TIME = /^([+-]?\d{4,6})(?:-(\d\d?)(?:-(\d\d?)(?:[ T](.*))?)?)?$/s;
const TIME_THEN_ZONE = /^(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?(\D.*)?)?)?$/s;
const TIME_ALONE = /^(?:T|(?=\d\d?:))(.*)$/s;

/** What some text says: a local time, and perhaps where. */
export interface Reading {
  readonly local: number;
  readonly zone: string | undefined;
}

export function parseDate(text: string): number | null {
  const match = DATE.exec(trimBlanks(text));
  const date = match && matchedDate(match);
  return date === null ? null : timeOrNull(date);
}

/** `zone` is null for UTC, and yields to one in the text. A time with no date is on the day that `now` is. */
export function parseTimestamp(text: string, zone: Zone | null, now?: number): number | null {
  const trimmed = trimBlanks(text);
  const reading = readTimestamp(trimmed);
  if (reading) return instantOf(reading, zone);
  const time = readTime(0, TIME_ALONE.exec(trimmed)?.[1] ?? "");
  if (!time) return null;
  const place = zoneOfReading(time, zone);
  const instant = now ?? Date.now();
  const today = startOfDay(place ? toLocal(instant, place) : instant);
  return instantOf({ ...time, local: addMillis(today, time.local) }, zone);
}

export function isTimeAlone(text: string): boolean {
  return TIME_ALONE.test(trimBlanks(text));
}

/** A zone in the text has to be valid, and is then ignored. */
export function parseTimestampNtz(text: string): number | null {
  const reading = readTimestamp(trimBlanks(text));
  return reading && zoneOfReading(reading, null) !== undefined ? timeOrNull(reading.local) : null;
}

export function instantOf(reading: Reading | null, fallback: Zone | null): number | null {
  if (!reading || timeOrNull(reading.local) === null) return null;
  const zone = zoneOfReading(reading, fallback);
  if (zone === undefined) return null;
  return zone ? toInstant(reading.local, zone) : reading.local;
}

function zoneOfReading({ zone }: Reading, fallback: Zone | null): Zone | null | undefined {
  return zone === undefined ? fallback : findZone(zone);
}

function readTimestamp(text: string): Reading | null {
  const match = DATE_THEN_TIME.exec(text);
  const date = match && matchedDate(match);
  if (!match || date === null) return null;
  return match[4] === undefined ? { local: date, zone: undefined } : readTime(date, match[4]);
}

function readTime(date: number, text: string): Reading | null {
  const match = TIME_THEN_ZONE.exec(text);
  const time = match && clockOrNull(+match[1], +(match[2] ?? 0), +(match[3] ?? 0));
  if (!match || time === null) return null;
  return { local: withMicros(date + time, parseFraction(match[4])), zone: match[5]?.trim() };
}

function matchedDate(match: RegExpExecArray): number | null {
  return dateOrNull(+match[1], +(match[2] ?? 1), +(match[3] ?? 1));
}

/** Without the spaces and ASCII control characters at either end. */
export function trimBlanks(text: string): string {
  return /[!-~\x80-\uffff](?:.*[!-~\x80-\uffff])?/s.exec(text)?.[0] ?? "";
}

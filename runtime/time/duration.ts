import { HOUR, MINUTE, SECOND } from "./calendar.ts";
import { addMillis, parseFraction, withMicros } from "./micros.ts";

/** A length of time in words, such as "1 day 2 hours". Only a calendar can say how long its months and days are. */
export interface Duration {
  readonly months: number;
  readonly days: number;
  readonly millis: number;
  /** Those that were written, singular and in lower case. */
  readonly units: readonly string[];
}

const TERM = /([+-]?)\s*(?=\.?\d)(\d*)(?:\.(\d{0,9}))?\s+([a-z]+?)s?(?:\s+|$)/y;

export function parseDuration(text: string): Duration | null {
  const lower = text.trim().toLowerCase();
  const duration = { months: 0, days: 0, millis: 0, units: [] as string[] };
  TERM.lastIndex = /^interval\s+/.exec(lower)?.[0].length ?? 0;
  do {
    const [, sign, whole, fraction, unit] = TERM.exec(lower) ?? [];
    const count = Number(`${sign}0${whole}`);
    const add = (millis: number, micros = 0): void => {
      duration.millis = addMillis(duration.millis, withMicros(millis, micros));
    };
    if (unit === "second") add(count * SECOND, Number(sign + parseFraction(fraction)));
    else if (fraction !== undefined) return null;
    else if (unit === "year" || unit === "month") duration.months += unit === "year" ? count * 12 : count;
    else if (unit === "week" || unit === "day") duration.days += unit === "week" ? count * 7 : count;
    else if (unit === "hour" || unit === "minute") add(count * (unit === "hour" ? HOUR : MINUTE));
    else if (unit === "millisecond") add(count);
    else if (unit === "microsecond") add(Math.trunc(count / 1000), count % 1000);
    else return null;
    duration.units.push(unit);
  } while (TERM.lastIndex < lower.length);
  const { months, days, millis } = duration;
  return (months | 0) === months && (days | 0) === days && Math.abs(millis) < 2 ** 63 / 1000 ? duration : null;
}

import { fail } from "../errors.ts";
import { addMonths, DAY, DAYS_PER_ERA, floorTo, HOUR, MINUTE, modulo, SECOND } from "./calendar.ts";
import { addMillis, addTime } from "./micros.ts";

/** How many milliseconds a zone's clocks are ahead of UTC at an instant. */
export type Zone = (instant: number) => number;

const OFFSET = /^(?:UTC?|GMT)?([+-])(?:(\d\d?)(?::(\d\d?)|:(\d\d):(\d\d))?|(\d\d)(\d\d)(\d\d)?)$/;
const MAX_OFFSET = 64_800_000;
/** Java fixes these, where `Intl` gives them the history of some city. */
const FIXED_HOURS: Record<string, number> = { Z: 0, UT: 0, UTC: 0, GMT: 0, EST: -5, MST: -7, HST: -10 };

/** Names may come from data, so the cache is emptied when it holds this many. */
const MAX_CACHED_ZONES = 2000;
const zones = /* @__PURE__ */ new Map<string, Zone | undefined>();

/** The zone with an IANA name, or with an offset such as `+05:30` or `GMT-8`. */
export function findZone(name: string): Zone | undefined {
  let zone = zones.get(name);
  if (zone || zones.has(name)) return zone;
  const offset = fixedOffset(name);
  zone = offset === undefined ? regionZone(name) : () => offset;
  if (zones.size === MAX_CACHED_ZONES) zones.clear();
  zones.set(name, zone);
  return zone;
}

export function requireZone(name: string): Zone {
  return findZone(name) ?? fail("INVALID_TIMEZONE", `'${name}' is neither an IANA time zone nor an offset like +05:30`);
}

export function fixedOffset(name: string): number | undefined {
  if (Object.hasOwn(FIXED_HOURS, name)) return FIXED_HOURS[name] * HOUR;
  const [, sign, ...digits] = OFFSET.exec(name) ?? [];
  const [hours, minutes = 0, seconds = 0] = digits.filter(Boolean).map(Number);
  const size = hours * HOUR + minutes * MINUTE + seconds * SECOND;
  return size <= MAX_OFFSET && minutes < 60 && seconds < 60 ? (sign === "-" ? 0 - size : size) : undefined;
}

/** Six days. No zone has changed its clocks and changed them back within that time. */
const STRETCH = 518_400_000;
/** Before 1800 every zone keeps local mean time. From 2100 on its rules repeat with the calendar. */
const YEAR_1800 = -5_364_662_400_000;
const YEAR_2100 = 4_102_444_800_000;

/** An offset, and what follows it within one stretch. */
interface Period {
  readonly offset: number;
  readonly end: number;
  readonly next: Period | undefined;
}

/** `Intl` is slow and tells no transitions, so they are found by bisection, once for each stretch that data touches. */
function regionZone(name: string): Zone | undefined {
  const ask = intlZone(name);
  if (!ask) return undefined;
  const stretches = new Map<number, Period>();
  return (instant) => {
    const time =
      instant < YEAR_2100 ? Math.max(instant, YEAR_1800) : YEAR_2100 + modulo(instant - YEAR_2100, DAYS_PER_ERA * DAY);
    const index = Math.floor(time / STRETCH) | 0;
    let period = stretches.get(index);
    if (!period) {
      period = survey(ask, index * STRETCH, (index + 1) * STRETCH);
      stretches.set(index, period);
    }
    while (period.next && time >= period.end) period = period.next;
    return period.offset;
  };
}

function survey(ask: Zone, start: number, end: number): Period {
  const offset = ask(start);
  if (ask(end) === offset) return { offset, end, next: undefined };
  let changed = end;
  for (let unchanged = start; changed - unchanged > SECOND; ) {
    const middle = floorTo((unchanged + changed) / 2, SECOND);
    if (ask(middle) === offset) unchanged = middle;
    else changed = middle;
  }
  return { offset, end: changed, next: survey(ask, changed, end) };
}

function intlZone(timeZone: string): Zone | undefined {
  if (!/^[A-Za-z]/.test(timeZone)) return undefined;
  try {
    const { format } = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset", hour: "numeric" });
    return (instant) => fixedOffset(format(instant).replace(/.*(?=GMT)/, "")) as number;
  } catch {
    return undefined;
  }
}

export function toLocal(instant: number, zone: Zone): number {
  return addMillis(instant, zone(instant));
}

/**
 * As java.time does it: a time that the clocks skipped moves later by the length of the gap, and one that they showed
 * twice is the earlier, unless the later has the `preferred` offset.
 */
export function toInstant(local: number, zone: Zone, preferred?: number): number {
  const before = zone(local - DAY);
  const after = zone(local + DAY);
  const isAfter =
    before !== after && zone(local - after) === after && (preferred === after || zone(local - before) !== before);
  return addTime(local, isAfter ? -after : -before);
}

/** Moves by local calendar days for each whole 24 hours, and by elapsed time for the rest. */
export function addTimeInZone(instant: number, millis: number, zone: Zone): number {
  const days = Math.trunc(millis / DAY) * DAY;
  if (days === 0) return addTime(instant, millis);
  const offset = zone(instant);
  return addTime(toInstant(addMillis(instant, offset + days), zone, offset), addMillis(millis, -days));
}

export function addMonthsInZone(instant: number, months: number, zone: Zone): number {
  const offset = zone(instant);
  return toInstant(addMonths(addMillis(instant, offset), months), zone, offset);
}

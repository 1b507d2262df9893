import { HOUR, MINUTE, SECOND, startOfDay } from "../../runtime/time/calendar.ts";
import { fractionOf } from "../../runtime/time/micros.ts";
import { formatDate, formatFraction, padDigits } from "../../runtime/time/print.ts";
import { fixedOffset, requireZone, toLocal } from "../../runtime/time/zone.ts";

/** People read a table, and programs a cell of CSV or a JSON string. */
export type Medium = "table" | "cell" | "json";

const PAIRS = Array.from({ length: 60 }, (_, value) => padDigits(value, 2));

/** Outside a table the offset is written too, since it tells apart the two instants at which the clocks show one time. */
export function timestampText(timeZone: string | undefined, medium: Medium): (millis: number) => string {
  const wallClock = wallClockText(medium);
  if (timeZone === undefined) return wallClock;
  if (fixedOffset(timeZone) === 0) return medium === "json" ? (millis) => `${wallClock(millis)}Z` : wallClock;
  const zone = requireZone(timeZone);
  return (millis) => wallClock(toLocal(millis, zone)) + (medium === "table" ? "" : offsetText(zone(millis)));
}

/** Rows mostly share their day with the one before, so its text is kept, as is that of each fraction. */
function wallClockText(medium: Medium): (local: number) => string {
  let day = Number.NaN;
  let dayText = "";
  // JSON has at least milliseconds, as JavaScript and Spark write them.
  const fractionText = (micros: number) =>
    medium === "json" ? (formatFraction(micros) || ".").padEnd(4, "0") : formatFraction(micros);
  const wholeMillis = new Array<string | undefined>(SECOND);
  return (local) => {
    if (startOfDay(local) !== day) {
      day = startOfDay(local);
      dayText = formatDate(day) + (medium === "json" ? "T" : " ");
    }
    const millis = Math.floor(local) - day;
    const ofSecond = (millis | 0) % SECOND;
    const micros = fractionOf(local);
    wholeMillis[ofSecond] ??= fractionText(1000 * ofSecond);
    return dayText + clockText(millis) + (micros ? fractionText(1000 * ofSecond + micros) : wholeMillis[ofSecond]);
  };
}

function clockText(millis: number): string {
  return `${PAIRS[(millis / HOUR) | 0]}:${PAIRS[((millis / MINUTE) | 0) % 60]}:${PAIRS[((millis / SECOND) | 0) % 60]}`;
}

function offsetText(offset: number): string {
  return (offset < 0 ? "-" : "+") + clockText(Math.abs(offset)).slice(0, offset % MINUTE === 0 ? 5 : 8);
}

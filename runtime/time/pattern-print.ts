import { fail } from "../errors.ts";
import { civil, clockField, dayOfYear, HOUR, MINUTE, microsOfMinute, SECOND, weekday } from "./calendar.ts";
import { addMillis } from "./micros.ts";
import { DAY_NAMES, MONTH_NAMES, type Pattern, type PatternField } from "./pattern.ts";
import { padDigits } from "./print.ts";

/** Prints an instant as it reads in the zone `zoneName`, which is then `offset` milliseconds ahead of UTC. */
export function printPattern(instant: number, pattern: Pattern, offset: number, zoneName: string): string {
  const local = addMillis(instant, offset);
  let text = "";
  for (const part of pattern) {
    if (typeof part === "string") text += part;
    else if (!("letter" in part)) text += printPattern(instant, part, offset, zoneName);
    else text += printDate(local, part) ?? printClock(local, part) ?? printZone(offset, zoneName, part);
  }
  return text;
}

function printDate(local: number, { letter, count }: PatternField): string | undefined {
  const { year, month, day } = civil(local);
  switch (letter) {
    case "G":
      return count === 4 ? (year > 0 ? "Anno Domini" : "Before Christ") : year > 0 ? "AD" : "BC";
    case "y":
      return printYear(year > 0 ? year : 1 - year, count);
    case "u":
      return printYear(year, count);
    case "Q":
    case "q": {
      const quarter = Math.ceil(month / 3);
      if (count === 4) return `${["1st", "2nd", "3rd", "4th"][quarter - 1]} quarter`;
      return count === 3 ? `Q${quarter}` : padDigits(quarter, count);
    }
    case "M":
    case "L":
      return count < 3 ? padDigits(month, count) : printName(MONTH_NAMES[month - 1], count);
    case "d":
      return padDigits(day, count);
    case "D":
      return padDigits(dayOfYear(local), count);
    case "E":
      return printName(DAY_NAMES[weekday(local)], count);
    case "F":
      return `${((day - 1) % 7) + 1}`;
    default:
      return undefined;
  }
}

function printYear(year: number, count: number): string {
  if (count === 2) return padDigits(year % 100, 2);
  return (year < 0 ? "-" : count > 3 && year >= 10 ** count ? "+" : "") + padDigits(year, count);
}

function printName(name: string, count: number): string {
  return count === 4 ? name : name.slice(0, 3);
}

function printClock(local: number, { letter, count }: PatternField): string | undefined {
  const hour = clockField(local, HOUR, 24);
  switch (letter) {
    case "a":
      return hour < 12 ? "AM" : "PM";
    case "H":
      return padDigits(hour, count);
    case "k":
      return padDigits(hour || 24, count);
    case "K":
      return padDigits(hour % 12, count);
    case "h":
      return padDigits(hour % 12 || 12, count);
    case "m":
      return padDigits(clockField(local, MINUTE, 60), count);
    case "s":
      return padDigits(clockField(local, SECOND, 60), count);
    case "S":
      return padDigits((microsOfMinute(local) % 1e6) * 1000, 9).slice(0, count);
    default:
      return undefined;
  }
}

function printZone(offset: number, name: string, { letter, count }: PatternField): string {
  if (letter === "V") return name;
  if (letter === "z") {
    if (name === "UTC") return count === 4 ? "Coordinated Universal Time" : name;
    return fail("UNSUPPORTED_FEATURE", "the pattern letter z names no zone but UTC; use VV, O or XXX");
  }
  const sign = offset < 0 ? "-" : "+";
  const size = Math.abs(offset);
  const [hours, minutes, seconds] = [HOUR, MINUTE, SECOND].map((unit) => padDigits(clockField(size, unit, 60), 2));
  const full = `${hours}:${minutes}${seconds === "00" ? "" : `:${seconds}`}`;
  if (letter === "O" || (letter === "Z" && count === 4)) {
    return offset === 0 ? "GMT" : `GMT${sign}${count === 4 ? full : full.replace(/^0|:00$/g, "")}`;
  }
  const style = letter === "Z" && count < 4 ? 2 : count;
  if (offset === 0 && (letter === "X" || (letter === "Z" && count === 5))) return "Z";
  const digits = style > 3 ? full : style === 1 && minutes === "00" ? hours : `${hours}:${minutes}`;
  return sign + (style === 3 || style === 5 ? digits : digits.replaceAll(":", ""));
}

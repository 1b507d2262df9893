import type { Type } from "../../compiler/ir/types.ts";
import { formatDecimal } from "../../runtime/numbers/decimal.ts";
import { formatFloat } from "../../runtime/numbers/format.ts";
import { HOUR, MINUTE, SECOND } from "../../runtime/time/calendar.ts";
import { formatDayTime, formatYearMonth } from "../../runtime/time/interval.ts";
import { formatDate, formatTimestamp, padDigits } from "../../runtime/time/print.ts";
import { fixedOffset, requireZone, toLocal } from "../../runtime/time/zone.ts";
import type { Exact, Value } from "../../runtime/vector.ts";

/** Never given NULL. */
export type Render = (value: never) => string;

/** A value as text, for people to read in a table or for programs to read from a cell. */
export function textOf(type: Type, medium: "table" | "cell", timeZone: string): Render {
  switch (type.kind) {
    case "boolean":
      return (value: Value) => (value ? "true" : "false");
    case "float":
      return (value: number) => String(Number(formatFloat(value)));
    case "decimal":
      return (value: Exact) => formatDecimal(value, type.scale);
    case "date":
      return formatDate;
    case "timestamp_ntz":
      return formatTimestamp;
    case "timestamp": {
      if (fixedOffset(timeZone) === 0) return formatTimestamp;
      const zone = requireZone(timeZone);
      // The offset tells apart the two instants at which the clocks show one time.
      return (value: number) =>
        formatTimestamp(toLocal(value, zone)) + (medium === "cell" ? formatOffset(zone(value)) : "");
    }
    case "year_month":
      return (value: number) => formatYearMonth(value, type.from, type.to);
    case "day_time":
      return (value: number) => formatDayTime(value, type.from, type.to);
    case "array":
    case "struct": {
      if (medium === "cell") return jsonOf(type, timeZone);
      const types = type.kind === "array" ? [type.element] : type.fields.map((field) => field.type);
      const renders = types.map((part) => orNull(textOf(part, medium, timeZone), "NULL"));
      const [open, close] = type.kind === "array" ? "[]" : "{}";
      return (values: Value[]) =>
        open + values.map((value, i) => renders[i % renders.length](value)).join(", ") + close;
    }
    default:
      return String;
  }
}

/** A value as JSON. Numbers have all their digits, however many a reader keeps. */
export function jsonOf(type: Type, timeZone: string): Render {
  if (type.kind === "array") {
    const item = orNull(jsonOf(type.element, timeZone), "null");
    return (items: Value[]) => `[${items.map(item).join(",")}]`;
  }
  if (type.kind === "struct") {
    const keys = type.fields.map(({ name }) => JSON.stringify(name));
    const renders = type.fields.map((field) => orNull(jsonOf(field.type, timeZone), "null"));
    return (values: Value[]) => `{${values.map((value, i) => `${keys[i]}:${renders[i](value)}`).join(",")}}`;
  }
  const text = textOf(type, "cell", timeZone);
  switch (type.kind) {
    case "float":
    case "double":
      return (value) => (Number.isFinite(value) ? text(value) : `"${value}"`);
    case "timestamp":
    case "timestamp_ntz": {
      const suffix = type.kind === "timestamp" && fixedOffset(timeZone) === 0 ? "Z" : "";
      return (value) => `"${withMilliseconds(text(value).replace(" ", "T"))}${suffix}"`;
    }
    case "string":
    case "date":
    case "year_month":
    case "day_time":
      return (value) => JSON.stringify(text(value));
    default:
      return text;
  }
}

export function orNull(render: Render, nullText: string): (value: Value) => string {
  return (value) => (value === null ? nullText : render(value as never));
}

/** At least three digits after the seconds, as JavaScript and Spark write them. */
function withMilliseconds(timestamp: string): string {
  return timestamp.replace(/(T.{8})\.?(\d*)/, (_, clock, fraction) => `${clock}.${fraction.padEnd(3, "0")}`);
}

function formatOffset(offset: number): string {
  const size = Math.abs(offset);
  const [hours, minutes, seconds] = [size / HOUR, (size % HOUR) / MINUTE, (size % MINUTE) / SECOND].map((part) =>
    padDigits(Math.floor(part), 2),
  );
  return `${offset < 0 ? "-" : "+"}${hours}:${minutes}${seconds === "00" ? "" : `:${seconds}`}`;
}

import { DAY } from "../../../runtime/time/calendar.ts";
import { isTimeAlone, parseTimestamp } from "../../../runtime/time/parse.ts";
import { findZone } from "../../../runtime/time/zone.ts";
import { js } from "../../estree/template.ts";
import { call, constant, type Expr } from "../../ir/expr.ts";
import type { Settings } from "../../ir/settings.ts";
import { DATE, STRING, TIMESTAMP, type Type } from "../../ir/types.ts";
import { convertDatetime, NOW, zoneOf } from "./zone.ts";

const SPECIAL = /^(epoch|now|today|yesterday|tomorrow)\b\s*(.*)$/i;

/** What a constant such as 'yesterday' or '12:30' means, if `text` is one. Most depend on when the query runs. */
export function specialDatetime(settings: Settings, text: string, type: Type): Expr | undefined {
  if (type.kind === "timestamp" && isTimeAlone(text) && parseTimestamp(text, null) !== null) {
    const zone = zoneOf(settings) ?? null;
    const args = [constant(text, STRING), NOW];
    return call("today at", args, TIMESTAMP, (time, now) => js`${parseTimestamp}(${time}, ${zone}, ${now})`);
  }
  const [, written, zone] = SPECIAL.exec(text.trim()) ?? [];
  const word = written?.toLowerCase();
  if (!word || (zone && (word === "now" || !findZone(zone)))) return undefined;
  if (word === "epoch") return constant(0, type);
  if (word === "now") return convertDatetime(settings, NOW, type);
  const today = convertDatetime(settings, NOW, DATE);
  const shift = word === "tomorrow" ? DAY : -DAY;
  const day = word === "today" ? today : call(word, [today], DATE, (date) => js`${date} + ${shift}`);
  return convertDatetime(settings, day, type);
}

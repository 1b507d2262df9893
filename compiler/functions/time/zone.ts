import type { Expression } from "estree";
import { startOfDay } from "../../../runtime/time/calendar.ts";
import { findZone, fixedOffset, toInstant, toLocal } from "../../../runtime/time/zone.ts";
import { hoist } from "../../estree/links.ts";
import { js } from "../../estree/template.ts";
import { CLOCK, call, type Expr, retype } from "../../ir/expr.ts";
import type { Settings } from "../../ir/settings.ts";
import { DATE, TIMESTAMP, TIMESTAMP_NTZ, type Type } from "../../ir/types.ts";

// Calendars work on local time, which a DATE or TIMESTAMP_NTZ already is. In UTC a TIMESTAMP is too, at no cost.

/** The instant at which the run began. */
export const NOW: Expr = { kind: "parameter", name: CLOCK, type: TIMESTAMP, nullable: false };

/** The query's time zone as a constant of the generated code, or nothing for UTC. */
export function zoneOf({ timeZone }: Settings): Expression | undefined {
  return fixedOffset(timeZone.replace(/^Etc\//, "")) === 0 ? undefined : hoist("zone", js`${findZone}(${timeZone})`);
}

/** Converts among DATE, TIMESTAMP and TIMESTAMP_NTZ. */
export function convertDatetime(settings: Settings, expr: Expr, to: Type): Expr {
  const from = expr.type.kind;
  if (from === to.kind) return expr;
  if (to.kind === "date") {
    const local = convertDatetime(settings, expr, TIMESTAMP_NTZ);
    return call("cast", [local], DATE, (time) => js`${startOfDay}(${time})`);
  }
  const zone = zoneOf(settings);
  if (!zone || (from !== "timestamp" && to.kind !== "timestamp")) return retype(expr, to);
  return call("cast", [expr], to, (time) => js`${from === "timestamp" ? toLocal : toInstant}(${time}, ${zone})`);
}

import { DAY, lastDayOfMonth, WEEK } from "../../../runtime/time/calendar.ts";
import { TICKS } from "../../../runtime/time/interval.ts";
import { fromMicros } from "../../../runtime/time/micros.ts";
import {
  monthsBetween,
  nextDay,
  truncateInZone,
  truncateLocal,
  truncationUnit,
  wholeMonthsBetween,
  wholeUnitsBetween,
} from "../../../runtime/time/units.ts";
import { js } from "../../estree/template.ts";
import { type Call, call, constant, type Expr } from "../../ir/expr.ts";
import { BIGINT, BOOLEAN, DATE, DOUBLE, INT, STRING, TIMESTAMP, TIMESTAMP_NTZ, type Type } from "../../ir/types.ts";
import { argument } from "../coercion.ts";
import type { CallSite, ScalarDefinition } from "../definition.ts";
import { scalar, typed } from "../scalar/define.ts";
import { restrictedArgument, timestampArgument } from "./arguments.ts";
import { DAY_TO_SECOND, type Sign, shiftDays, shiftElapsed, shiftMonths } from "./shifts.ts";
import { convertDatetime, zoneOf } from "./zone.ts";

const UNIT_MONTHS = new Map([
  ["year", 12],
  ["quarter", 3],
  ["month", 1],
]);

const UNIT_MICROS = new Map([
  ["week", 7 * TICKS.day],
  ["day", TICKS.day],
  ["hour", TICKS.hour],
  ["minute", TICKS.minute],
  ["second", TICKS.second],
  ["millisecond", 1000],
  ["microsecond", 1],
]);

function unitOf(site: CallSite): string {
  return String(site.constant(argument(site, 0, STRING))).toLowerCase();
}

function unknownUnit(site: CallSite): never {
  const units = [...UNIT_MONTHS.keys(), ...UNIT_MICROS.keys()].join(", ").toUpperCase();
  return site.fail("INVALID_PARAMETER_VALUE.DATETIME_UNIT", `the unit must be one of ${units}`, { argument: 0 });
}

function addDays(site: CallSite, sign: Sign): Expr {
  const isSmall = ({ kind }: Type): boolean => ["tinyint", "smallint", "int", "string"].includes(kind);
  return shiftDays(site.settings, argument(site, 0, DATE), sign, restrictedArgument(site, 1, INT, isSmall));
}

/** Days and longer units follow the local calendar. Shorter ones are elapsed time. */
function addUnits(site: CallSite): Expr {
  const unit = unitOf(site).replace(/^dayofyear$/, "day");
  const count = argument(site, 1, BIGINT);
  const time = timestampArgument(site, 2);
  const times = (size: number): Expr => call(`* ${size}`, [count], DOUBLE, (value) => js`Number(${value}) * ${size}`);
  const months = UNIT_MONTHS.get(unit);
  if (months) return shiftMonths(site.settings, time, "+", times(months));
  const micros = UNIT_MICROS.get(unit) ?? unknownUnit(site);
  if (micros >= TICKS.day) return shiftDays(site.settings, time, "+", times(micros / TICKS.day));
  if (micros > 1) return shiftElapsed(time, times(micros / 1000));
  const elapsed = call("microseconds", [count], DAY_TO_SECOND, (value) => js`${fromMicros}(${value})`);
  return shiftElapsed(time, elapsed);
}

function countUnits(site: CallSite): Expr {
  const unit = unitOf(site);
  const [start, end] = [1, 2].map((index) =>
    convertDatetime(site.settings, argument(site, index, TIMESTAMP), TIMESTAMP_NTZ),
  );
  const months = UNIT_MONTHS.get(unit);
  if (months) return call(`${unit}s`, [start, end], BIGINT, (a, b) => js`${wholeMonthsBetween}(${a}, ${b}, ${months})`);
  const micros = UNIT_MICROS.get(unit) ?? unknownUnit(site);
  return call(`${unit}s`, [start, end], BIGINT, (a, b) => js`${wholeUnitsBetween}(${a}, ${b}, ${micros})`);
}

const countDays = typed([DATE], INT, (end, start) => js`((${end} - ${start}) / ${DAY}) | 0`);

/** The time of day counts from the instant at which the local day began, so a change of the clocks shows in it. */
function countMonths(site: CallSite): Expr {
  const { settings } = site;
  const times = [0, 1].map((index) => argument(site, index, TIMESTAMP));
  const dates = times.map((time) => convertDatetime(settings, time, DATE));
  const seconds = times.map((time, i) => {
    const midnight = convertDatetime(settings, dates[i], TIMESTAMP);
    return call("seconds since", [time, midnight], INT, (a, b) => js`((${a} - ${b}) / 1000) | 0`);
  });
  const months = call(site.name, [...dates, ...seconds], DOUBLE, (...args) => js`${monthsBetween}(${args})`);
  const rounds = site.args.length > 2 ? argument(site, 2, BOOLEAN) : constant(true, BOOLEAN);
  return call(
    "round off",
    [months, rounds],
    DOUBLE,
    (x, round) => js`${round} ? Math.round(${x} * 1e8) / 1e8 + 0 : ${x}`,
  );
}

/** NULL for a name that is no unit. */
function truncationArgument(site: CallSite, index: number): Expr {
  const name = argument(site, index, STRING);
  if (name.kind === "literal") return constant(truncationUnit(String(name.value)), DOUBLE);
  return call("unit", [name], DOUBLE, (text) => js`${truncationUnit}(${text})`, { givesNull: true });
}

function truncateTimestamp(site: CallSite): Expr {
  const zone = zoneOf(site.settings);
  return call(site.name, [argument(site, 1, TIMESTAMP), truncationArgument(site, 0)], TIMESTAMP, (time, unit) =>
    zone ? js`${truncateInZone}(${time}, ${unit}, ${zone})` : js`${truncateLocal}(${time}, ${unit})`,
  );
}

function truncateDate(site: CallSite): Expr {
  const args = [argument(site, 0, DATE), truncationArgument(site, 1)];
  const code: Call["code"] = (date, unit) =>
    js`${unit} < 0 || ${unit} === ${WEEK} ? ${truncateLocal}(${date}, ${unit}) : null`;
  return call(site.name, args, DATE, code, { givesNull: true });
}

export const CALENDAR_FUNCTIONS: readonly ScalarDefinition[] = [
  scalar("date_add dateadd", "date, days", "The date some days later.", (site) => addDays(site, "+")),
  scalar("date_sub", "date, days", "The date some days earlier.", (site) => addDays(site, "-")),
  scalar("datediff date_diff", "end, start", "The days from `start` to `end`.", countDays),
  scalar(
    "timestampadd",
    "unit, count, timestamp",
    "Adds so many of a unit, from YEAR to MICROSECOND. `dateadd` with a unit is the same.",
    addUnits,
  ),
  scalar(
    "timestampdiff",
    "unit, start, end",
    "The whole units between two local times. `datediff` with a unit is the same.",
    countUnits,
  ),
  scalar("add_months", "date, months", "The date some months later, or the last day of a shorter month.", (site) =>
    shiftMonths(site.settings, argument(site, 0, DATE), "+", argument(site, 1, INT)),
  ),
  scalar(
    "months_between",
    "end, start [, round]",
    "The months from `start` to `end`, with spare days as 31sts, rounded to 8 digits unless `round` is false.",
    countMonths,
  ),
  scalar(
    "last_day",
    "date",
    "The last day of the month.",
    typed([DATE], DATE, (date) => js`${lastDayOfMonth}(${date})`),
  ),
  scalar(
    "next_day",
    "date, day",
    "The first later date that is the named day of the week.",
    typed([DATE, STRING], DATE, (date, name) => js`${nextDay}(${date}, ${name})`),
  ),
  scalar("date_trunc", "unit, timestamp", "The start of the unit, from 'year' to 'microsecond'.", truncateTimestamp),
  scalar("trunc", "date, unit", "The first day of the 'year', 'quarter', 'month' or 'week'.", truncateDate),
];

import type { Expression } from "estree";
import { quotientExact, remainderExact } from "../../../runtime/numbers/exact.ts";
import {
  civil,
  clockField,
  dayOfYear,
  HOUR,
  MINUTE,
  microsOfMinute,
  SECOND,
  thursdayOfWeek,
  weekday,
} from "../../../runtime/time/calendar.ts";
import { INTERVAL_UNITS, type IntervalUnit, TICKS } from "../../../runtime/time/interval.ts";
import { js } from "../../estree/template.ts";
import { call, constant, type Expr } from "../../ir/expr.ts";
import { DATE, DOUBLE, decimal, INT, isInterval, isTimestamp, STRING, TINYINT, typeName } from "../../ir/types.ts";
import { argument } from "../coercion.ts";
import type { CallSite, ScalarDefinition } from "../definition.ts";
import { scalar } from "../scalar/define.ts";
import { localArgument } from "./arguments.ts";
import { type IntervalType, ticksOf } from "./ticks.ts";

/** A part of a date or timestamp. */
interface Field {
  /** What `extract` calls it, in full and then in short. */
  readonly names: string;
  readonly needsClock?: boolean;
  readonly code: (local: Expression) => Expression;
}

const SECONDS = decimal(8, 6);

const FIELDS = {
  year: { names: "year y years yr yrs", code: (time) => js`${civil}(${time}).year` },
  weekYear: { names: "yearofweek", code: (time) => js`${civil}(${thursdayOfWeek}(${time})).year` },
  quarter: { names: "quarter qtr", code: (time) => js`((${civil}(${time}).month + 2) / 3) | 0` },
  month: { names: "month mon mons months", code: (time) => js`${civil}(${time}).month` },
  week: { names: "week w weeks", code: (time) => js`((${dayOfYear}(${thursdayOfWeek}(${time})) + 6) / 7) | 0` },
  day: { names: "day d days", code: (time) => js`${civil}(${time}).day` },
  dayOfWeek: { names: "dayofweek dow", code: (time) => js`((${weekday}(${time}) + 1) % 7) + 1` },
  isoDayOfWeek: { names: "dayofweek_iso dow_iso", code: (time) => js`${weekday}(${time}) + 1` },
  dayOfYear: { names: "doy", code: (time) => js`${dayOfYear}(${time})` },
  hour: { names: "hour h hours hr hrs", needsClock: true, code: (time) => js`${clockField}(${time}, ${HOUR}, 24)` },
  minute: {
    names: "minute m min mins minutes",
    needsClock: true,
    code: (time) => js`${clockField}(${time}, ${MINUTE}, 60)`,
  },
  second: { names: "second s sec seconds secs", needsClock: true, code: (time) => js`${microsOfMinute}(${time})` },
} satisfies Record<string, Field>;

function read(site: CallSite, index: number, { names, needsClock, code }: Field, type = INT): Expr {
  const arg = site.args[index];
  const local = needsClock || isTimestamp(arg.type) ? localArgument(site, index) : argument(site, index, DATE);
  return call(names.split(" ")[0], [local], type, code);
}

function field(names: string, summary: string, part: Field): ScalarDefinition {
  return scalar(names, part.needsClock ? "timestamp" : "date", summary, (site) => read(site, 0, part));
}

function extract(site: CallSite): Expr {
  const written = site.constant(argument(site, 0, STRING));
  if (written === null) return constant(null, DOUBLE);
  const name = String(written).toLowerCase();
  const part: Field | undefined = Object.values(FIELDS).find(({ names }) => names.split(" ").includes(name));
  const source = site.args[1];
  const result = isInterval(source.type)
    ? part && intervalField(source, source.type, part.names.split(" ")[0] as IntervalUnit)
    : part && read(site, 1, part, part === FIELDS.second ? SECONDS : INT);
  return (
    result ?? site.fail("INVALID_EXTRACT_FIELD", `${typeName(source.type)} has no field ${written}`, { argument: 0 })
  );
}

function intervalField(interval: Expr, type: IntervalType, unit: IntervalUnit): Expr | undefined {
  const position = INTERVAL_UNITS.indexOf(unit);
  if (position < INTERVAL_UNITS.indexOf(type.from) || position > INTERVAL_UNITS.indexOf(type.to)) return undefined;
  const isLargest = unit === "year" || unit === "day";
  return call(unit, [interval], isLargest ? INT : unit === "second" ? SECONDS : TINYINT, (value) => {
    const ticks = ticksOf(value, type);
    const rest = isLargest ? ticks : js`${remainderExact}(${ticks}, ${TICKS[INTERVAL_UNITS[position - 1]]})`;
    return unit === "second" ? rest : js`${quotientExact}(${rest}, ${TICKS[unit]})`;
  });
}

export const FIELD_FUNCTIONS: readonly ScalarDefinition[] = [
  field("year", "The year.", FIELDS.year),
  field("quarter", "The quarter of the year, from 1 to 4.", FIELDS.quarter),
  field("month", "The month, from 1 to 12.", FIELDS.month),
  field("day dayofmonth", "The day of the month.", FIELDS.day),
  field("dayofweek", "The day of the week, from 1 for Sunday to 7 for Saturday.", FIELDS.dayOfWeek),
  field("weekday", "The day of the week, from 0 for Monday to 6 for Sunday.", {
    names: "weekday",
    code: (time) => js`${weekday}(${time})`,
  }),
  field("dayofyear", "The day of the year, from 1.", FIELDS.dayOfYear),
  field("weekofyear", "The ISO week, which begins on a Monday. Week 1 holds the year's first Thursday.", FIELDS.week),
  field("hour", "The hour, from 0 to 23.", FIELDS.hour),
  field("minute", "The minute of the hour.", FIELDS.minute),
  field("second", "The whole seconds past the minute.", {
    ...FIELDS.second,
    code: (time) => js`${clockField}(${time}, ${SECOND}, 60)`,
  }),
  scalar(
    "extract date_part datepart",
    "field, source",
    "A field of a date, timestamp or interval, also written `extract(YEAR FROM source)`.",
    extract,
  ),
];

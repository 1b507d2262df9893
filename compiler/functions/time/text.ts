import type { Expression } from "estree";
import { checkTime } from "../../../runtime/time/micros.ts";
import { instantOf } from "../../../runtime/time/parse.ts";
import { datetimePattern, parsingPattern, patternLetters } from "../../../runtime/time/pattern.ts";
import { parsePattern, unparsable } from "../../../runtime/time/pattern-parse.ts";
import { printPattern } from "../../../runtime/time/pattern-print.ts";
import { hoist } from "../../estree/links.ts";
import { js } from "../../estree/template.ts";
import { type Call, call, constant, type Expr } from "../../ir/expr.ts";
import { BIGINT, DATE, isDatetime, isNumeric, STRING, TIMESTAMP, TIMESTAMP_NTZ, type Type } from "../../ir/types.ts";
import { cast } from "../cast.ts";
import { argument, wrongArgument } from "../coercion.ts";
import type { CallSite, ScalarDefinition } from "../definition.ts";
import type { Mode } from "../digits.ts";
import { scalar, typed } from "../scalar/define.ts";
import { isDatetimeOrText, prepared } from "./arguments.ts";
import { located } from "./literals.ts";
import { convertDatetime, NOW, zoneOf } from "./zone.ts";

// Dates and timestamps to and from text, by a pattern or as CAST does it.

const DEFAULT_PATTERN = "yyyy-MM-dd HH:mm:ss";

/** The call, with `pattern` as its second argument if it has none. */
function withPattern(site: CallSite, pattern: string): CallSite {
  return site.args.length > 1 ? site : { ...site, args: [site.args[0], constant(pattern, STRING)] };
}

/** Prints by the pattern that is the second argument. A date or a TIMESTAMP_NTZ is taken to be in the query's zone. */
function print(site: CallSite, time: Expr): Expr {
  const { timeZone } = site.settings;
  const zone = zoneOf(site.settings);
  const pattern = prepared(site, 1, "pattern", datetimePattern);
  const written = pattern.arg.kind === "literal" && pattern.arg.value;
  if (typeof written === "string") located(site, () => printPattern(0, datetimePattern(written), 0, timeZone), 1);
  return call("date_format", [time, pattern.arg], STRING, (instant, text) => {
    const offset = zone ? js`${zone}(${instant})` : 0;
    return js`${printPattern}(${instant}, ${pattern.code(text)}, ${offset}, ${timeZone})`;
  });
}

function nameOf(pattern: string): (site: CallSite) => Expr {
  const parts = hoist("pattern", js`${datetimePattern}(${pattern})`);
  return typed([DATE], STRING, (date) => js`${printPattern}(${date}, ${parts}, 0, "UTC")`);
}

/** Parses the first argument by the pattern that is the second. */
function parse(site: CallSite, type: Type, mode: Mode): Expr {
  const pattern = prepared(site, 1, "pattern", parsingPattern);
  const { arg } = pattern;
  const mayNameZone = arg.kind !== "literal" || /[VzOXxZ]/.test(patternLetters(String(arg.value)));
  const isInstant = mayNameZone && type.kind !== "timestamp_ntz";
  const attempt = (text: Expression, format: Expression): Expression => {
    const reading = js`${parsePattern}(${text}, ${pattern.code(format)})`;
    return isInstant ? js`${instantOf}(${reading}, ${zoneOf(site.settings) ?? null})` : js`${reading}?.local`;
  };
  const code: Call["code"] = (text, format) =>
    js`${attempt(text, format)} ?? ${mode ? null : js`${unparsable}(${text}, ${format})`}`;
  const args = [argument(site, 0, STRING), arg];
  const parsed = call(`${mode ?? ""}parse`, args, isInstant ? TIMESTAMP : TIMESTAMP_NTZ, code, { givesNull: !!mode });
  return convertDatetime(site.settings, parsed, type);
}

function conversion(type: Type, mode?: Mode): (site: CallSite) => Expr {
  return (site) => {
    const [source] = site.args;
    if (isDatetime(source.type)) return cast(site, source, type);
    if (site.args.length > 1) return parse(site, type, mode);
    return cast(
      site,
      isNumeric(source.type) && type.kind === "timestamp" ? source : argument(site, 0, STRING),
      type,
      mode,
    );
  };
}

/** Unlike `unix_seconds`, it rounds towards zero. */
function unixTimestamp(site: CallSite): Expr {
  const [source = NOW] = site.args;
  if (!isDatetimeOrText(source.type) && source.type.kind !== "void")
    wrongArgument(site, 0, "a date, timestamp or string");
  const time = isDatetime(source.type)
    ? source.type.kind === "date"
      ? cast(site, source, TIMESTAMP)
      : source
    : parse(withPattern(site, DEFAULT_PATTERN), TIMESTAMP, undefined);
  return call("unix_timestamp", [time], BIGINT, (millis) => js`Math.trunc(${millis} / 1000) + 0`);
}

function fromUnixTime(site: CallSite): Expr {
  const seconds = argument(site, 0, BIGINT);
  const time = call("timestamp_seconds", [seconds], TIMESTAMP, (count) => js`${checkTime}(Number(${count}) * 1000)`);
  return print(withPattern(site, DEFAULT_PATTERN), time);
}

export const TEXT_FUNCTIONS: readonly ScalarDefinition[] = [
  scalar("date", "x", "Casts to DATE.", (site) => cast(site, site.args[0], DATE)),
  scalar("timestamp", "x", "Casts to TIMESTAMP.", (site) => cast(site, site.args[0], TIMESTAMP)),
  scalar("to_date", "text [, pattern]", "Reads a DATE by the pattern, or as CAST does.", conversion(DATE)),
  scalar(
    "to_timestamp to_timestamp_ltz",
    "text [, pattern]",
    "Reads a TIMESTAMP by the pattern, or as CAST does.",
    conversion(TIMESTAMP),
  ),
  scalar(
    "to_timestamp_ntz",
    "text [, pattern]",
    "Reads a TIMESTAMP_NTZ by the pattern, or as CAST does.",
    conversion(TIMESTAMP_NTZ),
  ),
  scalar("try_to_date", "text [, pattern]", "As `to_date`, but NULL for text it cannot read.", conversion(DATE, "try")),
  scalar(
    "try_to_timestamp",
    "text [, pattern]",
    "As `to_timestamp`, but NULL for text it cannot read.",
    conversion(TIMESTAMP, "try"),
  ),
  scalar("date_format", "timestamp, pattern", "Prints by a pattern such as 'yyyy-MM-dd HH:mm'.", (site) =>
    print(site, argument(site, 0, TIMESTAMP)),
  ),
  scalar("dayname", "date", "The day of the week, in three letters.", nameOf("EEE")),
  scalar("monthname", "date", "The month, in three letters.", nameOf("MMM")),
  scalar(
    "unix_timestamp",
    "[time [, pattern]]",
    "Whole seconds since 1970 began in UTC, of a date, timestamp or text, or of the present.",
    unixTimestamp,
  ),
  scalar("to_unix_timestamp", "time [, pattern]", "As `unix_timestamp`.", unixTimestamp),
  scalar("from_unixtime", "seconds [, pattern]", "Prints a count of seconds since 1970 as local time.", fromUnixTime),
];

import type { Expression } from "estree";
import { rescale } from "../../../runtime/numbers/decimal.ts";
import { multiplyExact } from "../../../runtime/numbers/exact.ts";
import {
  dayTimeOrNull,
  divideTicks,
  intervalDividedByZero,
  intervalOverflow,
  roundTicks,
  yearMonthOrNull,
} from "../../../runtime/time/interval.ts";
import { addMillis } from "../../../runtime/time/micros.ts";
import { js } from "../../estree/template.ts";
import { call, type Expr, retype } from "../../ir/expr.ts";
import {
  DOUBLE,
  isDatetime,
  isIntegral,
  isInterval,
  isNumeric,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  type Type,
  typeName,
} from "../../ir/types.ts";
import { castToNumber } from "../cast-numbers.ts";
import type { CallSite } from "../definition.ts";
import { isExact, scaleOf } from "../digits.ts";
import { timeCast } from "./casts.ts";
import {
  DAY_TO_SECOND,
  localDifference,
  type Sign,
  shiftDays,
  shiftDayTime,
  shiftMonths,
  signed,
  YEAR_TO_MONTH,
} from "./shifts.ts";
import { fromTicks, type IntervalType, intervalSpanning, ticksOf } from "./ticks.ts";

const DAYS: Type = { kind: "day_time", from: "day", to: "day" };

/** Arithmetic with a date, timestamp or interval, or nothing if no rule takes these operands. */
export function timeArithmetic(site: CallSite, operator: string, left: Expr, right: Expr): Expr | undefined {
  if (![left.type, right.type].some((type) => isDatetime(type) || isInterval(type))) return undefined;
  const result = applyRule(site, operator, left, right);
  if (result || !isTimeOperation(operator, left.type, right.type)) return result;
  const reason = `cannot compute ${typeName(left.type)} ${operator} ${typeName(right.type)}`;
  return site.fail("DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE", reason);
}

/** Whether one operand is enough for Spark to choose a rule, and so to blame the other operand. */
function isTimeOperation(operator: string, left: Type, right: Type): boolean {
  if (operator === "+") return left.kind === "day_time" || right.kind === "day_time";
  if (operator === "-") return isDatetime(right) || right.kind === "day_time";
  return (operator === "*" && isInterval(right)) || ((operator === "*" || operator === "/") && isInterval(left));
}

function applyRule(site: CallSite, operator: string, left: Expr, right: Expr): Expr | undefined {
  switch (operator) {
    case "+":
      return shift(site, left, "+", right) ?? shift(site, right, "+", left) ?? combine(left, "+", right);
    case "-":
      return difference(site, left, right) ?? shift(site, left, "-", right) ?? combine(left, "-", right);
    case "*":
      return scale(left, "*", right) ?? scale(right, "*", left);
    default:
      return operator === "/" ? scale(left, "/", right) : undefined;
  }
}

function convert(site: CallSite, expr: Expr, to: Type): Expr {
  return expr.type.kind === "void" ? retype(expr, to) : (timeCast(site, expr, to) as Expr);
}

/** A date or timestamp, plus or minus an amount. */
function shift(site: CallSite, time: Expr, sign: Sign, amount: Expr): Expr | undefined {
  const { settings } = site;
  const by = amount.type;
  if (time.type.kind === "string" && by.kind === "day_time") {
    return convert(site, shiftDayTime(settings, convert(site, time, TIMESTAMP), sign, amount), STRING);
  }
  if (!isDatetime(time.type)) return undefined;
  if (by.kind === "void") return shift(site, time, sign, retype(amount, DAY_TO_SECOND));
  if (by.kind === "year_month") return shiftMonths(settings, time, sign, amount);
  const isDate = time.type.kind === "date";
  if (by.kind === "day_time") {
    return shiftDayTime(settings, isDate && by.to !== "day" ? convert(site, time, TIMESTAMP) : time, sign, amount);
  }
  if (!isDate && sign === "+") return undefined;
  if (isDate && isIntegral(by) && by.kind !== "bigint") return shiftDays(settings, time, sign, amount);
  const reason = `a ${typeName(time.type)} moves by ${isDate ? "INT days or " : ""}an interval, not by ${typeName(by)}`;
  const hint = isDate
    ? "CAST the days to INT"
    : "date_add and date_sub take days; with no schema, a JavaScript Date is a TIMESTAMP";
  return site.fail("DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE", reason, { hint });
}

function difference(site: CallSite, end: Expr, start: Expr): Expr | undefined {
  const types = [end.type, start.type];
  const isOpen = ({ kind }: Type): boolean => kind === "string" || kind === "void";
  if (!types.some(isDatetime) || !types.every((type) => isDatetime(type) || isOpen(type))) return undefined;
  const known = types.filter(isDatetime);
  const common = known.every(({ kind }) => kind === known[0].kind)
    ? known[0]
    : known.some(({ kind }) => kind === "timestamp_ntz")
      ? TIMESTAMP_NTZ
      : TIMESTAMP;
  const type = common.kind === "date" ? DAYS : DAY_TO_SECOND;
  return localDifference(site.settings, convert(site, end, common), convert(site, start, common), type);
}

/** The sum or difference of two intervals. */
function combine(left: Expr, sign: Sign, right: Expr): Expr | undefined {
  const types = [left.type, right.type].filter(({ kind }) => kind !== "void");
  if (!types.every(isInterval) || !types.every(({ kind }) => kind === types[0].kind)) return undefined;
  const type = intervalSpanning(types.flatMap(({ from, to }: IntervalType) => [from, to]));
  return call(sign, [left, right], type, (a, b) => {
    const sum = js`${addMillis}(${a}, ${signed(sign, b)})`;
    return js`${type.kind === "year_month" ? yearMonthOrNull : dayTimeOrNull}(${sum}) ?? ${intervalOverflow}()`;
  });
}

/** An interval times or divided by a number, rounded to a month or a microsecond. */
function scale(interval: Expr, operator: "*" | "/", operand: Expr): Expr | undefined {
  const number = operand.type.kind === "string" ? castToNumber(operand, DOUBLE, undefined) : operand;
  if (!isInterval(interval.type) || !(isNumeric(number.type) || number.type.kind === "void")) return undefined;
  const type = interval.type.kind === "year_month" ? YEAR_TO_MONTH : DAY_TO_SECOND;
  return call(operator, [interval, number], type, (value, factor) => {
    const ticks = scaleTicks(ticksOf(value, type), operator, factor, number.type);
    return js`${fromTicks(ticks, type)} ?? ${intervalOverflow}()`;
  });
}

function scaleTicks(ticks: Expression, operator: "*" | "/", factor: Expression, type: Type): Expression {
  if (isExact(type)) {
    const digits = scaleOf(type);
    if (operator === "/") return js`${divideTicks}(${ticks}, ${factor}, ${digits})`;
    return js`${rescale}(${multiplyExact}(${ticks}, ${factor}), ${digits}, 0)`;
  }
  if (operator === "*") return js`${roundTicks}(Number(${ticks}) * ${factor})`;
  return js`${factor} === 0 ? ${intervalDividedByZero}() : ${roundTicks}(Number(${ticks}) / ${factor})`;
}

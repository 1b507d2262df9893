import type { Expression } from "estree";
import { type Rounding, rescale, roundDouble } from "../../../runtime/numbers/decimal.ts";
import { wholeDoubleToLong } from "../../../runtime/numbers/range.ts";
import { js } from "../../estree/template.ts";
import { call, constant, type Expr } from "../../ir/expr.ts";
import { BIGINT, type DecimalType, decimal, INT, isFloating, isIntegral, MAX_PRECISION } from "../../ir/types.ts";
import { isConstant } from "../../ir/walk.ts";
import { cast } from "../cast.ts";
import { argument, numericArgument } from "../coercion.ts";
import type { CallSite } from "../definition.ts";
import { asDecimal, fitted, scaleOf } from "../digits.ts";

/** Rounding any number to more digits than this, on either side of the point, gives the same as rounding to this. */
const MOST_DIGITS = 400;

/** `round` and `bround`, which keep the kind of their argument. */
export function roundedTo(site: CallSite, rounding: Rounding): Expr {
  const digits = site.args.length > 1 ? site.constant(argument(site, 1, INT)) : 0;
  return rounded(numericArgument(site, 0), digits as number | null, rounding);
}

/** `ceil` and `floor`. With a number of digits they give a decimal, and without one a whole number. */
export function roundedTowards(site: CallSite, rounding: "ceiling" | "floor"): Expr {
  const x = numericArgument(site, 0);
  if (site.args.length > 1) {
    const scale = site.args[1];
    const digits = scale.type.kind === "int" && isConstant(scale) ? site.constant(scale) : null;
    if (digits === null) site.fail("NON_FOLDABLE_ARGUMENT", "the digits must be a constant INT", { argument: 1 });
    return rounded(cast(site, site.args[0], decimalFor(site.args[0])), digits as number, rounding);
  }
  if (isIntegral(x.type)) return cast(site, x, BIGINT);
  if (x.type.kind === "decimal") return x.type.scale === 0 ? x : rounded(x, 0, rounding);
  const whole = rounding === "floor" ? js`Math.floor` : js`Math.ceil`;
  return call(rounding, [x], BIGINT, (value) => js`${wholeDoubleToLong}(${whole}(${value}))`);
}

function decimalFor({ type }: Expr): DecimalType {
  if (isFloating(type)) return type.kind === "float" ? decimal(14, 7) : decimal(30, 15);
  return type.kind === "string" || type.kind === "void" ? decimal(38, 18) : asDecimal(type);
}

function rounded(x: Expr, wanted: number | null, rounding: Rounding): Expr {
  const digits = Math.max(-MOST_DIGITS, Math.min(wanted ?? 0, MOST_DIGITS));
  const type = x.type.kind === "decimal" ? roundedType(x.type, digits) : x.type;
  if (wanted === null) return constant(null, type);
  if (isIntegral(type) && digits >= 0) return x;

  return call(`round ${rounding}`, [x, constant(digits, INT)], type, (value): Expression => {
    if (isFloating(type)) {
      const result = js`${roundDouble}(${value}, ${digits}, ${rounding})`;
      return type.kind === "float" ? js`Math.fround(${result})` : result;
    }
    const scale = scaleOf(x.type);
    if (digits >= scale) return value;
    const result = js`${rescale}(${value}, ${scale}, ${digits}, ${rounding})`;
    return digits >= 0 ? result : fitted(js`${rescale}(${result}, ${digits}, 0)`, type);
  });
}

function roundedType({ precision, scale }: DecimalType, digits: number): DecimalType {
  const whole = precision - scale + 1;
  const kept = Math.max(0, Math.min(scale, digits));
  return decimal(Math.min(Math.max(whole, 1 - digits) + kept, MAX_PRECISION), kept);
}

import { exact } from "../../runtime/numbers/exact.ts";
import type { CallSite } from "../functions/definition.ts";
import { datetimeLiteral, intervalLiteral, intervalText } from "../functions/time/literals.ts";
import { constant, type Expr } from "../ir/expr.ts";
import * as types from "../ir/types.ts";
import type { Literal, NumberLiteral } from "../syntax/ast.ts";

const INTEGER_TYPES: Record<string, readonly (readonly [type: types.Type, bits: number])[] | undefined> = {
  Y: [[types.TINYINT, 8]],
  S: [[types.SMALLINT, 16]],
  L: [[types.BIGINT, 64]],
  "": [
    [types.INT, 32],
    [types.BIGINT, 64],
  ],
};

export function bindLiteral(site: CallSite, node: Literal): Expr {
  switch (node.kind) {
    case "literal":
      if (node.value === null) return constant(null);
      return constant(node.value, typeof node.value === "string" ? types.STRING : types.BOOLEAN);
    case "number":
      return bindNumber(site, node);
    case "interval":
      return intervalLiteral(
        site,
        node.parts.map((part) => ({ ...part, to: node.to })),
      );
    case "typed":
      if (node.type === "interval") return intervalText(site, node.text);
      return datetimeLiteral(site, node.type === "timestamp_ltz" ? types.TIMESTAMP : { kind: node.type }, node.text);
  }
}

function bindNumber(site: CallSite, { digits, suffix }: NumberLiteral): Expr {
  const outOfRange = (type: types.Type): never =>
    site.fail("INVALID_NUMERIC_LITERAL_RANGE", `The number is out of range for ${types.typeName(type)}.`);
  if (suffix === "F" || suffix === "D" || (suffix === "" && digits.includes("E"))) {
    const [type, value] = suffix === "F" ? [types.FLOAT, Math.fround(Number(digits))] : [types.DOUBLE, Number(digits)];
    return Number.isFinite(value) ? constant(value, type) : outOfRange(type);
  }
  const candidates = digits.includes(".") ? undefined : INTEGER_TYPES[suffix];
  if (candidates && Math.abs(Number(digits)) < 1e19) {
    const value = BigInt(digits);
    const fitting = candidates.find(([, bits]) => BigInt.asIntN(bits, value) === value);
    if (fitting) return constant(exact(value), fitting[0]);
  }
  return candidates && suffix ? outOfRange(candidates[0][0]) : bindDecimal(site, digits);
}

function bindDecimal(site: CallSite, text: string): Expr {
  const [mantissa, exponent = "0"] = text.split("E");
  const [whole, fraction = ""] = mantissa.split(".");
  const significant = (whole + fraction).replace(/^-?0*/, "") || "0";
  const shift = Number(exponent) - fraction.length;
  const scale = Math.max(0, -shift);
  const zeros = Math.max(0, shift);
  const precision = Math.max(significant.length + zeros, scale);
  if (precision > types.MAX_PRECISION) {
    const reason = `A DECIMAL has at most ${types.MAX_PRECISION} digits.`;
    site.fail("DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION", reason, { hint: "a D after the number makes it a DOUBLE" });
  }
  const magnitude = BigInt(significant + "0".repeat(zeros));
  return constant(exact(text.startsWith("-") ? -magnitude : magnitude), types.decimal(precision, scale));
}

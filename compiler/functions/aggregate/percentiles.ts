import type { Expression } from "estree";
import { checkFrequency, continuousQuantile, discreteQuantile } from "../../../runtime/aggregate/quantiles.ts";
import { RankTree } from "../../../runtime/aggregate/rank-tree.ts";
import { SortedNumbers } from "../../../runtime/aggregate/sorted-numbers.ts";
import { decimalToDouble, doubleToDecimal } from "../../../runtime/numbers/decimal.ts";
import type { Exact } from "../../../runtime/vector.ts";
import { array, FALSE } from "../../estree/builders.ts";
import { js, statements } from "../../estree/template.ts";
import type { Accumulator } from "../../ir/aggregate.ts";
import { constant, type Expr } from "../../ir/expr.ts";
import {
  DOUBLE,
  INT,
  isDatetime,
  isIntegral,
  isInterval,
  isNumeric,
  storageOf,
  type Type,
  typeName,
} from "../../ir/types.ts";
import { cast } from "../cast.ts";
import { numericArgument, wrongArgument } from "../coercion.ts";
import type { AggregateDefinition, AggregateSite, CallSite } from "../definition.ts";
import { aggregate, constantArgument, container, outOfRange, type Recipe, unexpectedNull } from "./define.ts";
import { ticksOf } from "./ticks.ts";
import { soleOrdering } from "./within-group.ts";

const LARGEST_ACCURACY = 2 ** 31 - 1;

/** What is ranked, and how a result comes back from it. */
interface Scale {
  readonly x: Expr;
  readonly type: Type;
  /** What DISTINCT has to compare, if `x` may have lost some of its digits. */
  readonly unrounded?: Expr;
  readonly restore?: (value: Expression) => Expression;
}

interface Method {
  readonly quantile: typeof discreteQuantile;
  readonly descending?: boolean;
  /** How many times each row counts. */
  readonly frequency?: Expr;
}

function ranked(x: Expr, frequency: Expr | undefined): Accumulator {
  if (!frequency && storageOf(x.type) !== "exact") {
    return { ...container("sorted values", x, js`new ${SortedNumbers}()`), ranksNumbers: true };
  }
  const args = [x, frequency ?? constant(1, INT)];
  return {
    name: "rank tree",
    guards: args,
    args,
    slots: [{ name: "values", storage: "reference", empty: js`new ${RankTree}()` }],
    add: ([tree], { args: [{ value }, copies] }) =>
      statements`${tree}.change(${value}, ${checkFrequency}(${copies.value}));`,
    remove: ([tree], { args: [{ value }, copies] }) => statements`${tree}.change(${value}, -Number(${copies.value}));`,
  };
}

function quantiles(scale: Scale, fractions: number | number[], method: Method): Recipe {
  const { quantile, descending = false, frequency } = method;
  const several = Array.isArray(fractions);
  const plain = ranked(scale.x, frequency);
  return {
    type: several ? { kind: "array", element: scale.type, dense: true } : scale.type,
    constants: descending ? [fractions, "desc"] : [fractions],
    accumulators: [scale.unrounded ? { ...plain, guards: [...plain.guards, scale.unrounded] } : plain],
    finish([values]) {
      const results = [fractions].flat().map((fraction) => {
        const value = js`${quantile}(${values}, ${fraction}, ${descending})`;
        return scale.restore?.(value) ?? value;
      });
      // Spark answers an empty array of fractions with NULL.
      return {
        when: results.length > 0 ? js`${values}.size > 0` : FALSE,
        value: several ? array(results) : results[0],
      };
    },
  };
}

/** Spark ranks numbers as doubles, and intervals by their ticks, cutting off any fraction of one in the result. */
function onDoubles(site: AggregateSite, x: Expr): Scale {
  if (isInterval(x.type)) {
    const { count, widest, toInterval } = ticksOf(x);
    const restore = (ticks: Expression): Expression => toInterval(js`${doubleToDecimal}(${ticks}, 0, "down")`);
    return { x: cast(site, count, DOUBLE), type: widest, restore };
  }
  if (!isNumeric(x.type) && x.type.kind !== "string" && x.type.kind !== "void") {
    const reason = `${site.name} takes numbers or intervals, not ${typeName(x.type)}`;
    site.fail("DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE", reason);
  }
  const unrounded = site.distinct && storageOf(x.type) === "exact" ? x : undefined;
  return { x: cast(site, x, DOUBLE), type: DOUBLE, unrounded };
}

function fractionsOf(site: CallSite, index: number): number | number[] {
  const { type } = site.args[index];
  const given = type.kind === "array" ? site.constant(site.args[index]) : constantArgument(site, index, DOUBLE);
  if (given === null) return unexpectedNull(site, index, "fraction");
  const checked = (fraction: number): number =>
    fraction >= 0 && fraction <= 1 ? fraction : outOfRange(site, index, "fraction", "from 0 to 1", fraction);
  if (type.kind !== "array") return checked(given as number);
  const { element } = type;
  return (given as readonly (Exact | null)[]).map((item) => {
    if (item === null || !isNumeric(element)) return wrongArgument(site, index, "an array of numbers without NULL");
    return checked(element.kind === "decimal" ? decimalToDouble(item, element.scale) : Number(item));
  });
}

function integerArgument(site: CallSite, index: number): Expr | undefined {
  const arg = site.args.at(index);
  return !arg || isIntegral(arg.type) || arg.type.kind === "void" ? arg : wrongArgument(site, index, "an integer");
}

function median(site: AggregateSite): Recipe {
  return quantiles(onDoubles(site, site.args[0]), 0.5, { quantile: continuousQuantile });
}

function percentile(site: AggregateSite): Recipe {
  const method = { quantile: continuousQuantile, frequency: integerArgument(site, 2) };
  return quantiles(onDoubles(site, site.args[0]), fractionsOf(site, 1), method);
}

function withinGroup(quantile: Method["quantile"]): (site: AggregateSite) => Recipe {
  return (site) => {
    const { expr, descending } = soleOrdering(site, 1);
    return quantiles(onDoubles(site, expr), fractionsOf(site, 0), { quantile, descending });
  };
}

function approximate(site: AggregateSite): Recipe {
  const [given] = site.args;
  const x = isDatetime(given.type) || isInterval(given.type) ? given : numericArgument(site, 0);
  const fractions = fractionsOf(site, 1);
  const accuracy = integerArgument(site, 2);
  if (accuracy) {
    const value = (site.constant(accuracy) ?? unexpectedNull(site, 2, "accuracy")) as Exact;
    if (value < 1 || value > LARGEST_ACCURACY) outOfRange(site, 2, "accuracy", `from 1 to ${LARGEST_ACCURACY}`, value);
  }
  return quantiles({ x, type: x.type }, fractions, { quantile: discreteQuantile });
}

const ORDERED_SET = { withinGroup: "required", unorderedInSpark: "always" } as const;

export const PERCENTILES: readonly AggregateDefinition[] = [
  aggregate("median", "x", "The middle value, or the mean of the middle two.", median, { unorderedInSpark: "always" }),
  aggregate(
    "percentile",
    "x, fractions [, frequency]",
    "The interpolated value at a fraction from 0 to 1, or at each of an array of them.",
    percentile,
  ),
  aggregate(
    "percentile_cont",
    "fractions",
    "As `percentile`, of the key of WITHIN GROUP and in its order.",
    withinGroup(continuousQuantile),
    ORDERED_SET,
  ),
  aggregate(
    "percentile_disc",
    "fractions",
    "The first value of the key of WITHIN GROUP whose `cume_dist` reaches the fraction.",
    withinGroup(discreteQuantile),
    ORDERED_SET,
  ),
  aggregate(
    "percentile_approx approx_percentile",
    "x, fractions [, accuracy]",
    "The least value whose `cume_dist` reaches the fraction, found exactly, in the type of `x`.",
    approximate,
  ),
];

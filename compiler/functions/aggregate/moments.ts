import type { Expression } from "estree";
import { js, statements } from "../../estree/template.ts";
import type { Accumulator, Outcome } from "../../ir/aggregate.ts";
import type { Expr } from "../../ir/expr.ts";
import { DOUBLE } from "../../ir/types.ts";
import { argument } from "../coercion.ts";
import type { AggregateDefinition, AggregateSite } from "../definition.ts";
import { aggregate, type Recipe, slot } from "./define.ts";

// `mK` is the sum of the Kth powers of the distances from the mean. Rows are added by Welford's method, with Spark's
// own arithmetic, and states are merged by Chan's and Pébay's. Equal values leave every distance at exactly 0.

export function moments(x: Expr): Accumulator {
  return {
    name: "moments",
    guards: [x],
    args: [x],
    rounds: true,
    slots: [slot("n"), slot("mean"), slot("m2")],
    add: ([n, mean, m2], { args }) => statements`
      const delta = ${args[0].value} - ${mean};
      const step = delta / ++${n};
      ${mean} += step;
      ${m2} += delta * (delta - step);`,
    merge: ([n, mean, m2], [laterN, laterMean, laterM2]) => statements`
      if (${laterN} > 0) {
        const delta = ${laterMean} - ${mean};
        const step = delta * (${laterN} / (${n} + ${laterN}));
        ${m2} += ${laterM2} + delta * ${n} * step;
        ${mean} += step;
        ${n} += ${laterN};
      }`,
  };
}

function higherMoments(x: Expr): Accumulator {
  return {
    name: "higher moments",
    guards: [x],
    args: [x],
    rounds: true,
    slots: [slot("n"), slot("mean"), slot("m2"), slot("m3"), slot("m4")],
    add: ([n, mean, m2, m3, m4], { args }) => statements`
      const delta = ${args[0].value} - ${mean};
      const step = delta / ++${n};
      const delta2 = delta * delta, step2 = step * step;
      ${mean} += step;
      ${m2} += delta * (delta - step);
      ${m3} = ${m3} - 3 * step * ${m2} + delta * (delta2 - step2);
      ${m4} = ${m4} - 4 * step * ${m3} - 6 * step2 * ${m2} + delta * (delta * delta2 - step * step2);`,
    merge: ([n, mean, m2, m3, m4], [laterN, laterMean, laterM2, laterM3, laterM4]) => statements`
      if (${laterN} > 0) {
        const total = ${n} + ${laterN};
        const delta = ${laterMean} - ${mean};
        // How far the new mean lies from each of the old ones.
        const step = delta * (${laterN} / total), back = delta * (${n} / total);
        const between = back * step * total;
        ${m4} += ${laterM4} + between * (back * back - back * step + step * step)
          + 6 * (back * back * ${laterM2} + step * step * ${m2}) + 4 * (back * ${laterM3} - step * ${m3});
        ${m3} += ${laterM3} + between * (back - step) + 3 * (back * ${laterM2} - step * ${m2});
        ${m2} += ${laterM2} + between;
        ${mean} += step;
        ${n} = total;
      }`,
  };
}

function statistic(
  summary: (x: Expr) => Accumulator,
  finish: (state: readonly Expression[]) => Outcome,
): (site: AggregateSite) => Recipe {
  return (site) => ({ type: DOUBLE, accumulators: [summary(argument(site, 0, DOUBLE))], finish });
}

export function perSample(n: Expression, sum: Expression): Outcome {
  return { when: js`${n} > 1`, value: js`${sum} / (${n} - 1)` };
}

export function perPopulation(n: Expression, sum: Expression): Outcome {
  return { when: js`${n} > 0`, value: js`${sum} / ${n}` };
}

function root({ when, value }: Outcome): Outcome {
  return { when, value: js`Math.sqrt(${value})` };
}

export const MOMENTS: readonly AggregateDefinition[] = [
  aggregate(
    "var_samp variance",
    "x",
    "The sample variance.",
    statistic(moments, ([n, , m2]) => perSample(n, m2)),
  ),
  aggregate(
    "var_pop",
    "x",
    "The population variance.",
    statistic(moments, ([n, , m2]) => perPopulation(n, m2)),
  ),
  aggregate(
    "stddev_samp stddev std",
    "x",
    "The sample standard deviation.",
    statistic(moments, ([n, , m2]) => root(perSample(n, m2))),
  ),
  aggregate(
    "stddev_pop",
    "x",
    "The population standard deviation.",
    statistic(moments, ([n, , m2]) => root(perPopulation(n, m2))),
  ),
  aggregate(
    "skewness",
    "x",
    "The population skewness, or NULL if all values are equal.",
    statistic(higherMoments, ([n, , m2, m3]) => ({
      when: js`${m2} !== 0`,
      value: js`Math.sqrt(${n}) * ${m3} / Math.sqrt(${m2} * ${m2} * ${m2})`,
    })),
  ),
  aggregate(
    "kurtosis",
    "x",
    "The excess kurtosis, or NULL if all values are equal.",
    statistic(higherMoments, ([n, , m2, , m4]) => ({
      when: js`${m2} !== 0`,
      value: js`${n} * ${m4} / (${m2} * ${m2}) - 3`,
    })),
  ),
];

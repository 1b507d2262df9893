import type { Expression, Statement } from "estree";
import { FrameQueues } from "../../../runtime/aggregate/queues.ts";
import { and, choose, NULL, not, or, TRUE, when } from "../../estree/builders.ts";
import { js, statements } from "../../estree/template.ts";
import type { Accumulator, Operand } from "../../ir/aggregate.ts";
import type { Expr } from "../../ir/expr.ts";
import { INT, storageOf } from "../../ir/types.ts";
import type { AggregateDefinition, AggregateSite } from "../definition.ts";
import { less } from "../ordering.ts";
import { leading } from "./collections.ts";
import { comparable } from "./comparable.ts";
import { aggregate, constantArgument, outOfRange, type Recipe, slot } from "./define.ts";

// Functions that give the value of one row of the frame.

const LARGEST_K = 100_000;

/** Which row is kept. `replaces` is asked whether a later row takes the place of the one held, given their keys. */
interface Rule {
  readonly name: string;
  readonly key?: Expr;
  replaces?(later: Expression, held: Expression): Expression;
}

const FIRST: Rule = { name: "first" };
const LAST: Rule = { name: "last", replaces: () => TRUE };

function pick(x: Expr, ignoreNulls: boolean, { name, key, replaces }: Rule): Recipe {
  const keepsNull = x.nullable && !ignoreNulls;
  const keys = key ? [key] : [];
  const slots = [
    slot("found", "boolean"),
    slot("picked", storageOf(x.type)),
    ...keys.map(({ type }) => slot("key", storageOf(type))),
    ...(keepsNull ? [slot("isSet", "boolean")] : []),
  ];
  const merge = (state: readonly Expression[], later: readonly Expression[]): Statement[] => {
    const wins = replaces ? or(not(state[0]), replaces(later[2], state[2])) : not(state[0]);
    return when(
      and(later[0], wins),
      state.flatMap((variable, i) => statements`${variable} = ${later[i]};`),
    );
  };
  const accumulator: Accumulator = {
    name: keepsNull ? `${name} or null` : name,
    guards: ignoreNulls ? [x] : keys,
    args: [x, ...keys],
    slots,
    add: (state, { args }) => merge(state, [TRUE, ...args.map((arg) => arg.value), args[0].valid]),
    merge,
    orderSensitive: true,
  };
  return {
    type: x.type,
    distinct: false,
    accumulators: [accumulator],
    finish: (state) => ({ when: state[keepsNull ? slots.length - 1 : 0], value: state[1] }),
  };
}

/** The clause IGNORE NULLS or RESPECT NULLS, else the flag at `index`. */
function ignoresNulls(site: AggregateSite, index: number): boolean {
  const flag = site.args.at(index);
  if (flag && (flag.kind !== "literal" || typeof flag.value !== "boolean")) {
    const reason = `argument ${index + 1} of ${site.name} must be the word TRUE or FALSE`;
    site.fail("_LEGACY_ERROR_TEMP_1210", reason, { argument: index });
  }
  return site.ignoreNulls ?? (flag?.kind === "literal" && flag.value === true);
}

function byPosition(rule: Rule): (site: AggregateSite) => Recipe {
  return (site) => pick(site.args[0], ignoresNulls(site, 1), rule);
}

/** Among rows with equal keys the last wins, as in Spark. */
function byKey(descending: boolean): (site: AggregateSite) => Recipe {
  return (site) => {
    const [x, key] = [site.args[0], comparable(site, site.args[1])];
    if (site.args.length === 2) {
      const replaces: Rule["replaces"] = (later, held) =>
        not(descending ? less(key.type, later, held) : less(key.type, held, later));
      return pick(x, false, { name: site.name, key, replaces });
    }
    const k = constantArgument(site, 2, INT) as number;
    if (!(k >= 1 && k <= LARGEST_K)) outOfRange(site, 2, "count", `from 1 to ${LARGEST_K}`, k);
    return leading(site, x, { expr: key, descending, nullsFirst: false }, k);
  };
}

function nthValue(site: AggregateSite): Recipe {
  const [x] = site.args;
  const n = constantArgument(site, 1, INT) as number;
  if (!(n >= 1)) outOfRange(site, 1, "position", "1 or more", n);
  const ignoreNulls = ignoresNulls(site, 2);
  if (n === 1) return pick(x, ignoreNulls, FIRST);

  const rows = { guards: ignoreNulls ? [x] : [], args: [x], orderSensitive: true };
  const item = ({ value, valid }: Operand): Expression => choose(ignoreNulls ? TRUE : valid, value, NULL);
  const queued: Accumulator = {
    ...rows,
    name: "queue",
    slots: [{ name: "queues", storage: "reference", empty: js`new ${FrameQueues}()` }],
    add: ([queues], { args, part }) => statements`${queues}.push(${part}, ${item(args[0])});`,
    remove: ([queues], { part }) => statements`${queues}.shift(${part});`,
  };
  const counted: Accumulator = {
    ...rows,
    name: `value ${n}`,
    slots: [slot("count"), slot("picked", "reference")],
    add: ([count, picked], { args }) => statements`if (++${count} === ${n}) ${picked} = ${item(args[0])};`,
  };
  return {
    type: x.type,
    constants: [n],
    accumulators: [site.evicts ? queued : counted],
    finish: (state) => ({ value: site.evicts ? js`${state[0]}.at(${n - 1})` : state[1], givesNull: true }),
  };
}

const NULL_TREATMENT = { nullTreatment: true };

export const PICKS: readonly AggregateDefinition[] = [
  aggregate("first first_value", "x [, ignoreNulls]", "The value in the first row.", byPosition(FIRST), NULL_TREATMENT),
  aggregate("last last_value", "x [, ignoreNulls]", "The value in the last row.", byPosition(LAST), NULL_TREATMENT),
  aggregate("any_value", "x [, ignoreNulls]", "The same as `first`.", byPosition(FIRST), NULL_TREATMENT),
  aggregate("nth_value", "x, n [, ignoreNulls]", "The value in row `n` of the frame, counting from 1.", nthValue, {
    nullTreatment: true,
    windowOnly: true,
  }),
  aggregate(
    "min_by",
    "x, key [, k]",
    "The `x` of the row with the least key, or an array from the `k` least.",
    byKey(false),
  ),
  aggregate(
    "max_by",
    "x, key [, k]",
    "The `x` of the row with the greatest key, or an array from the `k` greatest.",
    byKey(true),
  ),
];

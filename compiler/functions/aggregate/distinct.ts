import type { Expression } from "estree";
import { MergeTree, Tally } from "../../../runtime/aggregate/distinct.ts";
import { keyOf } from "../../../runtime/compare.ts";
import { array, choose, identifier, NULL, TRUE } from "../../estree/builders.ts";
import { hoist } from "../../estree/links.ts";
import { js, statements } from "../../estree/template.ts";
import type { Accumulator, Contribution } from "../../ir/aggregate.ts";
import { isFloating } from "../../ir/types.ts";
import type { AggregateSite } from "../definition.ts";
import { comparable } from "./comparable.ts";

/**
 * DISTINCT: a gate that lets through a value's first copy to come, and its last to go. Values therefore reach `plain`
 * in no particular order.
 */
export function distinctly(plain: Accumulator, site: AggregateSite): Accumulator {
  const args = [...plain.args, ...plain.guards.filter((guard) => !plain.args.includes(guard))];
  for (const arg of args) comparable(site, arg);

  const keyFor = (row: Contribution): Expression => {
    const parts = [...new Set(args)].map((arg) => {
      const { value, valid } = row.args[args.indexOf(arg)];
      return choose(plain.guards.includes(arg) ? TRUE : valid, value, NULL);
    });
    const nested = args.some(({ type }) => type.kind === "array" || type.kind === "struct");
    return parts.length === 1 && !nested ? parts[0] : js`${keyOf}(${array(parts)})`;
  };
  // Adding 0 turns -0 into 0, so that it does not matter which of them came first.
  const passed = ({ args: operands, part }: Contribution): Contribution => ({
    args: operands.map((operand, i) =>
      isFloating(args[i].type) ? { ...operand, value: js`${operand.value} + 0` } : operand,
    ),
    part,
  });

  const inner = site.evicts && !plain.remove ? inTree(plain, keyFor) : plain;
  const gate =
    (operation: "add" | "remove"): Accumulator["add"] =>
    ([copies, ...state], row) =>
      statements`
        if (${copies}.${identifier(operation)}(${keyFor(row)})) {
          ${inner[operation]?.(state, passed(row)) ?? []};
        }`;
  return {
    name: `distinct ${inner.name}`,
    guards: plain.guards,
    args,
    slots: [{ name: "copies", storage: "reference", empty: js`new ${Tally}()` }, ...inner.slots],
    rounds: plain.rounds,
    add: gate("add"),
    remove: inner.remove && gate("remove"),
  };
}

/** Gives `remove` to an accumulator that only merges. Its own slots mirror the root of a tree over the values. */
function inTree(plain: Accumulator, keyFor: (row: Contribution) => Expression): Accumulator {
  const empty = hoist("empty", array(plain.slots.map((slot) => slot.empty)));
  const [left, right] = ["left", "right"].map((side) => plain.slots.map((_, i) => identifier(`${side}${i}`)));
  const merge = hoist(
    "merge",
    js`([${left}], [${right}]) => { ${plain.merge?.(left, right) ?? []}; return [${left}]; }`,
  );
  return {
    ...plain,
    name: `${plain.name} tree`,
    slots: [{ name: "tree", storage: "reference", empty: js`new ${MergeTree}(${empty}, ${merge})` }, ...plain.slots],
    add: ([tree, ...state], row) => statements`
      [${state}] = ${empty};
      { ${plain.add(state, row)}; }
      [${state}] = ${tree}.add(${keyFor(row)}, [${state}]);`,
    remove: ([tree, ...state], row) => statements`[${state}] = ${tree}.remove(${keyFor(row)});`,
  };
}

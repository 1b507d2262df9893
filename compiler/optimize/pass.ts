import { type Ordering, type Plan, transform } from "../ir/plan.ts";
import type { Evaluate, Program } from "../ir/relation.ts";

export interface PassContext {
  readonly evaluate: Evaluate;
  readonly streaming?: boolean;
}

/** A pass changes how a program computes its outputs, never what they are. */
export type Pass = (program: Program<Plan>, context: PassContext) => Program<Plan>;

/** The program with `change` applied to every operator, inputs first. */
export function eachOperator(program: Program<Plan>, change: (operator: Plan) => Plan): Program<Plan> {
  return { ...program, root: transform(program.root, change) };
}

export function eachOrdering(program: Program<Plan>, change: (ordering: Ordering) => Ordering): Program<Plan> {
  return eachOperator(program, (plan) =>
    plan.kind === "windowPlan" ? { ...plan, orderings: plan.orderings.map(change) } : plan,
  );
}

/** The items, gathered by key, in order of first appearance. */
export function gather<T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<unknown, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** Returns the first item that it was given under the same key. */
export function interner<T>(keyOf: (item: T) => unknown): (item: T) => T {
  const first = new Map<unknown, T>();
  return (item) => {
    const key = keyOf(item);
    if (!first.has(key)) first.set(key, item);
    return first.get(key) as T;
  };
}

import type { Expression, Identifier, Statement } from "estree";
import { and, scoped, when } from "../estree/builders.ts";
import type { Names } from "../estree/names.ts";
import { statements } from "../estree/template.ts";
import type { Accumulator, Aggregate, Contribution, Operand } from "../ir/aggregate.ts";
import type { Block } from "./expression.ts";

// The steps that frames, groups and streams all take with an accumulator.

/** One expression per slot. */
export type State = readonly Expression[];

/** Appends `code` for the row that `row` reads, to run if that row counts. */
export function contribute(
  row: Block,
  accumulator: Accumulator,
  part: number,
  code: (row: Contribution) => Statement[],
): void {
  const counts = and(...accumulator.guards.map((guard) => row.emit(guard).valid));
  const args = accumulator.args.map((arg) => row.emit(arg));
  row.append(when(counts, code({ args, part })));
}

export function emptyState({ slots }: Accumulator): State {
  return slots.map((slot) => slot.empty);
}

/** New variables that start as `initial`, and their declaration. */
export function copyState(names: Names, { slots }: Accumulator, initial: State): [Identifier[], Statement[]] {
  const state = slots.map((slot) => names.fresh(slot.name));
  return [state, state.flatMap((variable, i) => statements`let ${variable} = ${initial[i]};`)];
}

export function assignState(state: State, values: State): Statement[] {
  return state.flatMap((variable, i) => statements`${variable} = ${values[i]};`);
}

export function mergeState(accumulator: Accumulator, state: State, later: State): Statement[] {
  if (!accumulator.merge) throw new Error(`${accumulator.name} cannot merge`);
  return scoped(accumulator.merge(state, later));
}

export function finish(block: Block, aggregate: Aggregate, stateOf: (accumulator: Accumulator) => State): Operand {
  return block.outcome(aggregate.name, aggregate.type, aggregate.finish(...aggregate.accumulators.map(stateOf)));
}

import type { Expression, Statement } from "estree";
import { literal, scoped } from "../../estree/builders.ts";
import { js, statements } from "../../estree/template.ts";
import type { Accumulator, Contribution } from "../../ir/aggregate.ts";
import { assignState, contribute, copyState, emptyState, mergeState, type State } from "../accumulate.ts";
import type { Partition, Stack } from "./partition.ts";

/** The states over the last 0, 1, 2… rows of a stretch, so that rows can leave its front without being subtracted. */
export class Suffixes {
  readonly #accumulators: readonly Accumulator[];
  readonly #partition: Partition;
  readonly #stacks: Stack[][];

  constructor(accumulators: readonly Accumulator[], partition: Partition, width?: number) {
    this.#accumulators = accumulators;
    this.#partition = partition;
    this.#stacks = accumulators.map(({ slots }) => slots.map((slot) => partition.stack(slot, width)));
  }

  /** Computes them for the rows from `from` up to `to`, going backwards. */
  fill(from: Expression, to: Expression): Statement[] {
    const { names } = this.#partition;
    const position = names.fresh("j");
    const row = this.#partition.row(position);
    const copies = this.#accumulators.map((accumulator) => copyState(names, accumulator, emptyState(accumulator)));
    const save = (depth: Expression): Statement[] =>
      copies.flatMap(([state], i) => state.flatMap((variable, slot) => this.#stacks[i][slot].put(depth, variable)));
    for (const [i, accumulator] of this.#accumulators.entries()) {
      contribute(row, accumulator, 0, (earlier) => this.#prepend(accumulator, copies[i][0], earlier));
    }
    return statements`
      ${copies.flatMap(([, declaration]) => declaration)};
      ${save(literal(0))};
      for (let ${position} = ${to} - 1; ${position} >= ${from}; ${position}--) {
        ${row.body};
        ${save(js`${to} - ${position}`)};
      }`;
  }

  /** The state of one accumulator over the last `count` rows. */
  over(index: number, count: Expression): State {
    return this.#stacks[index].map((stack) => stack.at(count));
  }

  #prepend(accumulator: Accumulator, state: State, row: Contribution): Statement[] {
    if (!accumulator.orderSensitive) return accumulator.add(state, row);
    const [single, declaration] = copyState(this.#partition.names, accumulator, emptyState(accumulator));
    return statements`
      ${declaration};
      ${scoped(accumulator.add(single, row))};
      ${mergeState(accumulator, single, state)};
      ${assignState(state, single)};`;
  }
}

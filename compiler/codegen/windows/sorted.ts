import type { Expression, Statement } from "estree";
import { largestOf } from "../../../runtime/rows/layout.ts";
import { identifier } from "../../estree/builders.ts";
import { js, statements } from "../../estree/template.ts";
import type { Operand, Slot } from "../../ir/aggregate.ts";
import type { Column, Parameter } from "../../ir/expr.ts";
import type { Loop } from "../../ir/plan.ts";
import { describeLoop, emitStep } from "../frames/loop.ts";
import { CURRENT, lazy, Partition, type Stack } from "../frames/partition.ts";
import type { Kernel } from "../kernel.ts";
import { arrayStack } from "./stack.ts";

/** A call that computes a loop's columns, partition by partition, from columns that are in the order of a `Layout`. */
export function emitSortedLoop(loop: Loop, kernel: Kernel, givenLayout: Expression): Expression {
  const layout = kernel.pass("layout", givenLayout);
  const partition = new SortedPartition(kernel, layout);
  const { locate, compute, results } = emitStep(loop, partition);
  const writes = loop.calls.flatMap(({ column }, i) =>
    kernel.output(column, js`${layout}.length`)(CURRENT, results[i]),
  );
  const comment = `${describeLoop(loop)}, for one sorted partition`;
  return kernel.callForEachGroup("partition", comment, layout, partition.loop([...locate, ...compute, ...writes]));
}

/** Positions index the columns, and state is in locals. */
class SortedPartition extends Partition {
  readonly #kernel: Kernel;
  readonly #largest: () => Expression;

  constructor(kernel: Kernel, layout: Expression) {
    super(kernel.names, identifier("first"));
    this.#kernel = kernel;
    this.#largest = lazy(() => kernel.shared("largest", js`${largestOf}(${layout})`));
  }

  read(leaf: Column | Parameter, position: Expression): Operand {
    return this.#kernel.read(leaf, position);
  }

  stack(slot: Slot, width?: number): Stack {
    return arrayStack(this.#kernel, slot, this.#largest, width);
  }

  override overColumn(column: Column, create: (vector: Expression) => Expression): Expression {
    return this.#kernel.shared(`${column.name}Ranks`, create(this.#kernel.vector(column)));
  }

  loop(step: readonly Statement[]): Statement[] {
    return statements`
      // The engine then keeps every position as an integer.
      first |= 0; end |= 0;
      ${this.declareVariables()};
      for (let i = first; i < end; i++) { ${step}; }`;
  }
}

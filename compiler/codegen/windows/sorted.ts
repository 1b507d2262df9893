import type { Expression, Statement } from "estree";
import { identifier } from "../../estree/builders.ts";
import { js, statements } from "../../estree/template.ts";
import type { Operand, Slot } from "../../ir/aggregate.ts";
import type { Column, Parameter } from "../../ir/expr.ts";
import type { Loop } from "../../ir/plan.ts";
import { describeLoop, emitStep } from "../frames/loop.ts";
import { CURRENT, Partition, type Stack } from "../frames/partition.ts";
import { Kernel } from "../kernel.ts";
import type { Rows } from "../rows.ts";
import { arrayStack } from "./stack.ts";

const ROW = identifier("row");

/** A call that computes a loop's columns over a `Layout`, partition by partition. */
export function emitSortedLoop(loop: Loop, rows: Rows, layout: Expression): Expression {
  const kernel = new Kernel(rows);
  const partition = new SortedPartition(kernel, kernel.pass("layout", layout));
  const { locate, compute, results } = emitStep(loop, partition);
  const writes = loop.calls.flatMap(({ column }, i) =>
    kernel.output(column, js`${partition.order}.length`)(ROW, results[i]),
  );
  return kernel.call(
    "sorted",
    `${describeLoop(loop)}, over sorted rows`,
    partition.loop([...locate, ...compute, ...writes]),
  );
}

/** Positions index the layout's order, and state is in locals. Columns stay where they are. */
class SortedPartition extends Partition {
  readonly order: Expression;
  readonly #kernel: Kernel;
  readonly #layout: Expression;

  constructor(kernel: Kernel, layout: Expression) {
    super(kernel.names, identifier("first"));
    this.#kernel = kernel;
    this.#layout = layout;
    this.order = kernel.local("order", js`${layout}.order`);
  }

  read(leaf: Column | Parameter, position: Expression): Operand {
    return this.#kernel.read(leaf, position === CURRENT ? ROW : js`${this.order}[${position}]`);
  }

  stack(slot: Slot): Stack {
    return arrayStack(this.#kernel, slot, js`${this.#layout}.largest + 1`);
  }

  loop(step: readonly Statement[]): Statement[] {
    return statements`
      const { ends } = ${this.#layout};
      for (let id = 0, first = 0; id < ends.length; first = ends[id++]) {
        const end = ends[id];
        if (first === end) continue;
        ${this.declareVariables()};
        for (let i = first; i < end; i++) {
          const row = ${this.order}[i];
          ${step};
        }
      }`;
  }
}

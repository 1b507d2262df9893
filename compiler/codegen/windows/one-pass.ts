import type { Expression, Statement } from "estree";
import { identifier, literal } from "../../estree/builders.ts";
import { js, statements } from "../../estree/template.ts";
import type { Operand } from "../../ir/aggregate.ts";
import type { Column, Parameter } from "../../ir/expr.ts";
import type { Loop } from "../../ir/plan.ts";
import { reachOf } from "../../ir/reach.ts";
import { describeLoop, emitStep } from "../frames/loop.ts";
import { CURRENT, Partition } from "../frames/partition.ts";
import { Kernel } from "../kernel.ts";
import type { Rows } from "../rows.ts";
import { allocate, load, store } from "../storage.ts";

const ROW = identifier("row");
const ID = identifier("id");

/** How many rows before the current one a loop of a one-pass ordering reads. */
export function loopReach({ calls }: Loop): number {
  return Math.max(...calls.map((call) => reachOf(call) as number));
}

/** A call that computes a loop's columns in one pass over rows that are in order within their `Groups`. */
export function emitOnePassLoop(loop: Loop, rows: Rows, groups: Expression): Expression {
  const kernel = new Kernel(rows);
  const passed = kernel.pass("groups", groups);
  const partition = new InterleavedPartition(kernel, passed, loopReach(loop));
  const { locate, compute, results } = emitStep(loop, partition);
  const writes = loop.calls.flatMap(({ column }, i) =>
    kernel.output(column, js`${passed}.ids.length`)(ROW, results[i]),
  );
  return kernel.call(
    "onePass",
    `${describeLoop(loop)}, in one pass`,
    partition.loop([...locate, ...compute, ...writes]),
  );
}

/** Partitions take turns. State is in arrays by partition, and a ring remembers where each one's last rows lie. */
class InterleavedPartition extends Partition {
  readonly #ids: Expression;
  readonly #kernel: Kernel;
  readonly #count: Expression;
  readonly #ringSize: number;
  #ring: Expression | undefined;

  constructor(kernel: Kernel, groups: Expression, reach: number) {
    super(kernel.names, literal(0));
    this.#kernel = kernel;
    this.#ringSize = 2 ** Math.ceil(Math.log2(reach + 1));
    this.#ids = kernel.local("ids", js`${groups}.ids`);
    this.#count = kernel.local("count", js`${groups}.count`);
  }

  read(leaf: Column | Parameter, position: Expression): Operand {
    return this.#kernel.read(leaf, position === CURRENT ? ROW : this.#rowAt(position));
  }

  loop(step: readonly Statement[]): Statement[] {
    const saved = this.variables.map((variable) => {
      const { name } = variable;
      const hint = `${name.name.replace(/_\d+$/, "")}ById`;
      const array = this.names.fresh(hint);
      return { ...variable, array };
    });
    const initialise = saved.flatMap(({ storage, array, initial }) =>
      initial.type === "Literal" && initial.value === 0 && storage !== "reference"
        ? []
        : store(storage, array, ID, initial),
    );
    return statements`
      ${saved.flatMap(({ array, storage }) => statements`let ${array} = ${allocate(storage, this.#count)};`)};
      const sizes = new Int32Array(${this.#count});
      ${initialise.length > 0 ? statements`for (let id = 0; id < ${this.#count}; id++) { ${initialise}; }` : []};
      for (let row = 0; row < ${this.#ids}.length; row++) {
        const id = ${this.#ids}[row];
        const i = sizes[id]++;
        ${this.#ring ? statements`${this.#rowAt(CURRENT)} = row;` : []};
        ${saved.flatMap(({ name, storage, array }) => statements`let ${name} = ${load(storage, array, ID)};`)};
        ${step};
        ${saved.flatMap(({ name, storage, array }) => store(storage, array, ID, name))};
      }`;
  }

  #rowAt(position: Expression): Expression {
    const size = this.#ringSize;
    this.#ring ??= this.#kernel.local("recentRows", js`new Int32Array(${this.#count} * ${size})`);
    return js`${this.#ring}[id * ${size} + (${position} & ${size - 1})]`;
  }
}

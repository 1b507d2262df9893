import type { Expression, Identifier, Statement } from "estree";
import { vector } from "../../runtime/vector.ts";
import { array, TRUE, when } from "../estree/builders.ts";
import type { Names } from "../estree/names.ts";
import { js, statements } from "../estree/template.ts";
import type { Operand } from "../ir/aggregate.ts";
import type { Column, Parameter } from "../ir/expr.ts";
import { storageOf } from "../ir/types.ts";
import { Block, fromNullable } from "./expression.ts";
import type { Rows } from "./rows.ts";
import { allocate, load, store } from "./storage.ts";

/** Writes one row of a new column. */
export type Writer = (row: Expression, operand: Operand) => Statement[];

/** Where a kernel is called from, and where it finds its columns. */
type Source = Pick<Rows, "routine" | "vector">;

/** A function with one hot loop. It is passed whatever its code turns out to read, and returns the columns it makes. */
export class Kernel {
  readonly names: Names;
  readonly #rows: Source;
  readonly #parameters: Identifier[] = [];
  readonly #arguments: Expression[] = [];
  readonly #prologue: Statement[] = [];
  readonly #results: Expression[] = [];
  readonly #readers = new Map<Column | string, (row: Expression) => Operand>();

  constructor(rows: Source) {
    this.#rows = rows;
    this.names = rows.routine.unit.names;
  }

  /** Passes in a value of the calling routine. */
  pass(hint: string, value: Expression): Identifier {
    const parameter = this.names.fresh(hint);
    this.#parameters.push(parameter);
    this.#arguments.push(value);
    return parameter;
  }

  /** A variable that is set before the loop. */
  local(hint: string, value: Expression, { reassigned }: { reassigned?: boolean } = {}): Identifier {
    const name = this.names.fresh(hint);
    this.#prologue.push(...(reassigned ? statements`let ${name} = ${value};` : statements`const ${name} = ${value};`));
    return name;
  }

  read(leaf: Column | Parameter, row: Expression): Operand {
    const key = leaf.kind === "column" ? leaf : leaf.name;
    const reader =
      this.#readers.get(key) ?? (leaf.kind === "column" ? this.#columnReader(leaf) : this.#parameterReader(leaf));
    this.#readers.set(key, reader);
    return reader(row);
  }

  /** For computing expressions on one row. */
  row(row: Expression): Block {
    return new Block(this.names, (leaf) => this.read(leaf, row));
  }

  /** Adds a column to the results. */
  output(column: Column, length: Expression): Writer {
    const storage = storageOf(column.type);
    const values = this.local(column.name, allocate(storage, length), { reassigned: storage === "exact" });
    const valid = column.nullable
      ? this.local(`${column.name}Valid`, js`new Uint8Array(${length}).fill(1)`)
      : undefined;
    this.#results.push(valid ? js`${vector}(${values}, ${valid})` : js`${vector}(${values})`);
    return (row, operand) => {
      const write = store(storage, values, row, operand.value);
      return valid ? when(operand.valid, write, statements`${valid}[${row}] = 0;`) : write;
    };
  }

  /** Defines the function, and returns the call of it. */
  call(hint: string, comment: string, body: readonly Statement[]): Expression {
    const ending = this.#results.length > 0 ? statements`return ${array(this.#results)};` : [];
    const name = this.#rows.routine.unit.define(hint, comment, this.#parameters, [
      ...this.#prologue,
      ...body,
      ...ending,
    ]);
    return js`${name}(${this.#arguments})`;
  }

  #columnReader(column: Column): (row: Expression) => Operand {
    const source = this.pass(`${column.name}Column`, this.#rows.vector(column));
    const values = this.local(column.name, js`${source}.values`);
    const valid = column.nullable && this.local(`${column.name}Valid`, js`${source}.valid`);
    const storage = storageOf(column.type);
    const dictionary = storage === "reference" && this.local(`${column.name}Dictionary`, js`${source}.dictionary`);
    return (row) => {
      const value = load(storage, values, row);
      return {
        value: dictionary ? js`${dictionary} ? ${dictionary}[${value}] : ${value}` : value,
        valid: valid ? js`${valid} === undefined || ${valid}[${row}] !== 0` : TRUE,
      };
    };
  }

  #parameterReader(parameter: Parameter): () => Operand {
    const operand = fromNullable(this.pass(parameter.name, this.#rows.routine.parameter(parameter)), parameter);
    return () => operand;
  }
}

import type { Expression, Identifier, Statement } from "estree";
import { identifier } from "../../estree/builders.ts";
import type { Names } from "../../estree/names.ts";
import { js, statements } from "../../estree/template.ts";
import type { Operand, Slot } from "../../ir/aggregate.ts";
import type { Column, Parameter } from "../../ir/expr.ts";
import type { Storage } from "../../ir/types.ts";
import { Block } from "../expression.ts";

/** The position of the row that is being computed. */
export const CURRENT: Identifier = identifier("i");
/** The position after the last row that is known. */
export const END: Identifier = identifier("end");

export interface Variable {
  readonly hint: string;
  readonly name: Identifier;
  readonly storage: Storage;
  readonly initial: Expression;
}

/** An array that is written from index 0 up, and holds at most one more value than a frame has rows. */
export interface Stack {
  at(index: Expression): Expression;
  put(index: Expression, value: Expression): Statement[];
}

/**
 * One partition, as the frame algorithms see it: rows at consecutive positions, and state that lasts from each row to
 * the next. Where those live differs between sorted rows, one pass over unsorted ones, and a stream; so each
 * algorithm is written once, and runs in all three.
 */
export abstract class Partition {
  readonly names: Names;
  /** The position of the first row. */
  readonly first: Expression;
  /** What holds a position, or a count of rows. Those of a stream outgrow 32 bits. */
  readonly positions: "int" | "double";
  protected readonly variables: Variable[] = [];

  constructor(names: Names, first: Expression, positions: Partition["positions"] = "int") {
    this.positions = positions;
    this.names = names;
    this.first = first;
  }

  abstract read(leaf: Column | Parameter, position: Expression): Operand;

  /** `width` is the most rows that the frame holds, where that is known. */
  abstract stack(slot: Slot, width?: number): Stack;

  /** An object that is made once, from a `Vector` that holds the column's value at every position. Only sorted rows have one. */
  overColumn(column: Column, _create: (vector: Expression) => Expression): Expression {
    throw new Error(`${this.constructor.name} does not hold ${column.name} whole`);
  }

  /**
   * Puts off the current row if `condition` holds and more rows may come. Once the watermark is past `time`, none that
   * matter can. The code before it runs again on the next attempt, so it must be safe to repeat.
   */
  wait(_condition: Expression, _time?: Operand): Statement[] {
    return [];
  }

  /** Says that rows from `position` on, an expression of `CURRENT` and variables, may still be read. */
  retain(_position: Expression): void {}

  variable(hint: string, storage: Storage, initial: Expression): Identifier {
    const name = this.names.fresh(hint);
    this.variables.push({ hint, name, storage, initial });
    return name;
  }

  /** A position that starts at the first row, and that rows are read from. */
  pointer(hint: string): Identifier {
    const pointer = this.variable(hint, this.positions, this.first);
    this.retain(pointer);
    return pointer;
  }

  /** For computing expressions on the row at `position`. */
  row(position: Expression): Block {
    return new Block(this.names, (leaf) => this.read(leaf, position));
  }

  /** For hosts that keep the variables in locals. */
  protected declareVariables(): Statement[] {
    return this.variables.flatMap(({ name, initial }) => statements`let ${name} = ${initial};`);
  }
}

/** The position `offset` rows after the current one. */
export function shifted(offset: number): Expression {
  return offset === 0 ? CURRENT : offset < 0 ? js`${CURRENT} - ${-offset}` : js`${CURRENT} + ${offset}`;
}

/** Computes on first use, so that code which nothing needs is never emitted. */
export function lazy<T>(compute: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= compute());
}

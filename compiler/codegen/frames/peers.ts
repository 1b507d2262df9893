import type { Expression, Identifier, Statement } from "estree";
import { and, choose, literal, not, TRUE } from "../../estree/builders.ts";
import { js, statements } from "../../estree/template.ts";
import { equal } from "../../functions/ordering.ts";
import type { Operand } from "../../ir/aggregate.ts";
import type { Column } from "../../ir/expr.ts";
import type { SortKey } from "../../ir/window.ts";
import { CURRENT, END, lazy, type Partition } from "./partition.ts";

/** Tracks the rows that tie with the current one. Each method appends what it needs to `code`, once. */
export class Peers {
  readonly #partition: Partition;
  readonly #keys: readonly SortKey[];
  readonly #code: Statement[];

  constructor(partition: Partition, keys: readonly SortKey[], code: Statement[]) {
    this.#partition = partition;
    this.#keys = keys;
    this.#code = code;
  }

  readonly #opening = lazy(() => {
    const partition = this.#partition;
    const start = partition.variable("peersStart", partition.positions, partition.first);
    const group = partition.variable("peerGroup", partition.positions, literal(0));
    const previous = js`${CURRENT} - 1`;
    partition.retain(previous);
    const [read, same] = this.#compare(previous, CURRENT);
    this.#code.push(
      ...statements`
      if (${CURRENT} > ${start}) {
        ${read};
        if (${not(same)}) { ${start} = ${CURRENT}; ${group}++; }
      }`,
    );
    return { start, group };
  });

  /** The position after the last peer that is known so far. */
  readonly knownEnd: () => Identifier = lazy(() => {
    const end = this.#partition.variable("peersEnd", this.#partition.positions, this.#partition.first);
    const [read, same] = this.#compare(CURRENT, end);
    this.#code.push(
      ...statements`
      if (${end} === ${CURRENT}) ${end}++;
      for (; ${end} < ${END}; ${end}++) {
        ${read};
        if (${not(same)}) break;
      }`,
    );
    return end;
  });

  /** The position after the last peer. */
  readonly end: () => Identifier = lazy(() => {
    const end = this.knownEnd();
    this.#code.push(...this.#waitAt(js`${end} === ${END}`, CURRENT, TRUE));
    return end;
  });

  start(): Identifier {
    return this.#opening().start;
  }

  /** The number of peer groups before the current row's. */
  group(): Identifier {
    return this.#opening().group;
  }

  /** The position at which the group `offset` groups after the current one begins. */
  groupStart(offset: number, { waits }: { waits: boolean }): Identifier {
    const partition = this.#partition;
    const target = js`${this.group()} + ${offset}`;
    const at = partition.variable("groupEdge", partition.positions, partition.first);
    const begun = partition.variable("groupsBegun", partition.positions, literal(0));
    partition.retain(js`${at} - 1`);
    const [read, same] = this.#compare(js`${at} - 1`, at);
    this.#code.push(
      ...statements`
      for (; ${at} < ${END}; ${at}++) {
        if (${at} > ${partition.first}) {
          ${read};
          if (${same}) continue;
        }
        if (${begun} >= ${target}) break;
        ${begun}++;
      }`,
    );
    if (waits) this.#code.push(...this.#waitAt(js`${at} === ${END}`, js`${END} - 1`, js`${begun} === ${target}`));
    return at;
  }

  /** Waits for the end of a peer group. If `isLast`, it is the group of the row at `position`. */
  #waitAt(condition: Expression, position: Expression, isLast: Expression): Statement[] {
    const [key] = this.#keys;
    const time = key && this.#partition.read(key.expr as Column, position);
    return this.#partition.wait(condition, time && { value: time.value, valid: and(isLast, time.valid) });
  }

  #compare(a: Expression, b: Expression): [read: Statement[], same: Expression] {
    const [left, right] = [this.#partition.row(a), this.#partition.row(b)];
    const same = this.#keys.map(({ expr }) => {
      const [x, y]: Operand[] = [left.emit(expr), right.emit(expr)];
      return choose(x.valid, and(y.valid, equal(expr.type, x.value, y.value)), not(y.valid));
    });
    return [[...left.body, ...right.body], and(...same)];
  }
}

import { fail } from "../errors.ts";
import type { Container } from "../rows/pack.ts";
import { take } from "../rows/select.ts";
import { addMillis } from "../time/micros.ts";
import type { Batch } from "../vector.ts";
import { type KeyColumn, type Order, OrderCheck } from "./order.ts";
import { Reorder } from "./reorder.ts";

/** What a query asks of arriving rows. Columns are named by their place in a batch. */
export interface Rules {
  readonly containers: readonly Container[];
  /** The column that the watermark follows. */
  readonly time: number | null;
  /** Whether the watermark has to move even when no lateness is given. */
  readonly closesGroups: boolean;
  /** The order to put late rows in; null if they cannot be put in one. */
  readonly reorderBy: readonly KeyColumn[] | null;
  readonly orders: readonly Order[];
}

/** Turns away rows that come too late, and keeps the watermark: the time before which no row can still arrive. */
export class Gate {
  watermark: number = -Infinity;
  readonly #time: number | null;
  readonly #lateness: number;
  readonly #followsRows: boolean;
  readonly #checks: OrderCheck[];
  readonly #reorder: Reorder | undefined;

  constructor({ containers, time, closesGroups, reorderBy, orders }: Rules, lateness: number | undefined) {
    if (lateness !== undefined && (time === null || reorderBy === null)) {
      const need =
        "window() or session_window(), or windows that all have one ORDER BY, led by an ascending DATE or TIMESTAMP";
      fail("INVALID_OPTION", `lateness needs a query with ${need}`);
    }
    this.#time = time;
    this.#lateness = lateness ?? 0;
    this.#followsRows = closesGroups || lateness !== undefined;
    this.#reorder = this.#followsRows && reorderBy?.length ? new Reorder(reorderBy, containers) : undefined;
    this.#checks = this.#reorder ? [] : orders.map((order) => new OrderCheck(order));
  }

  advance(time: number): void {
    if (this.#time === null) fail("INVALID_OPTION", "advance() needs a query that is ordered or grouped by time");
    this.watermark = Math.max(this.watermark, addMillis(time, -this.#lateness));
  }

  /** The rows that may go on. If `refuse` throws, the gate is left as it was. */
  admit(batch: Batch, refuse: (row: number, reason: string) => void): Batch {
    const checks = this.#checks;
    const isOnlyOrder = checks.length === 1 && this.watermark === -Infinity && !this.#followsRows;
    if (isOnlyOrder && checks[0].acceptIfRising(batch)) return batch;

    const times = this.#time === null ? undefined : batch.columns[this.#time];
    const accepted = new Int32Array(batch.length);
    let size = 0;
    let { watermark } = this;
    for (const check of checks) check.begin(batch);
    for (let row = 0; row < batch.length; row++) {
      const isTimed = times !== undefined && times.valid?.[row] !== 0;
      const time = isTimed ? (times.values[row] as number) : (this.#reorder?.nullTime ?? NaN);
      let broken: OrderCheck | undefined;
      for (let i = 0; i < checks.length && !broken; i++) if (!checks[i].allows(row)) broken = checks[i];
      if (time < watermark) refuse(row, `its time, ${show(time)}, is before the watermark, ${show(watermark)}`);
      else if (broken) refuse(row, `${broken.order.text} puts it before a row that has already arrived`);
      else {
        for (let i = 0; i < checks.length; i++) checks[i].accept(row);
        if (isTimed && this.#followsRows) watermark = Math.max(watermark, addMillis(time, -this.#lateness));
        accepted[size++] = row;
      }
    }
    for (const check of checks) check.commit();
    this.watermark = watermark;

    const rows = accepted.subarray(0, size);
    const passed = size === batch.length ? batch : { length: size, columns: batch.columns.map((c) => take(c, rows)) };
    return this.#reorder?.exchange(passed, watermark) ?? passed;
  }
}

function show(time: number): string {
  return new Date(time).toJSON() ?? "NULL";
}

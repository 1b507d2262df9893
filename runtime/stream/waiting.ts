import { type Container, unpack } from "../rows/pack.ts";
import { Fifo } from "../rows/queue.ts";
import { type Batch, type Vector, vector } from "../vector.ts";
import { type Tuple, toBatch, toTuples } from "./tuples.ts";

interface Ticket {
  readonly tuple: Tuple;
  /** How many windows have yet to answer. */
  missing: number;
}

/** Holds rows while windows wait for later ones, and lets each go once it has all its values. */
export class WaitingRoom {
  readonly #containers: readonly Container[];
  readonly #windows: number;
  /** Present when rows have to leave in the order they came. */
  readonly #line: Fifo<Ticket> | undefined;
  #ready: Tuple[] = [];

  constructor(containers: readonly Container[], windows: number, keepsOrder: boolean) {
    this.#containers = containers;
    this.#windows = windows;
    this.#line = keepsOrder ? new Fifo() : undefined;
  }

  /** A ticket for each row, which the windows hand back with their values. */
  enter(batch: Batch): Vector {
    const tickets = toTuples(batch).map((tuple): Ticket => ({ tuple, missing: this.#windows }));
    if (this.#line) for (const ticket of tickets) this.#line.push(ticket);
    return vector(tickets);
  }

  /** Fills in the columns from `first` on. */
  answer(first: number, [tickets, ...columns]: readonly Vector[]): void {
    const lists = columns.map(unpack);
    (tickets.values as Ticket[]).forEach((ticket, row) => {
      for (let i = 0; i < lists.length; i++) ticket.tuple[first + i] = lists[i][row];
      if (--ticket.missing === 0 && !this.#line) this.#ready.push(ticket.tuple);
    });
  }

  leave(): Batch {
    const ready = this.#ready;
    this.#ready = [];
    while (this.#line?.first?.missing === 0) ready.push(this.#line.shift().tuple);
    return toBatch(ready, this.#containers);
  }
}

import type { Value } from "../vector.ts";

/** A frame's values in order: one queue for each of the parts that EXCLUDE cuts it into. */
export class FrameQueues {
  readonly #queues: { readonly items: Value[]; head: number }[] = [];

  push(part: number, item: Value): void {
    while (this.#queues.length <= part) this.#queues.push({ items: [], head: 0 });
    this.#queues[part].items.push(item);
  }

  shift(part: number): void {
    const queue = this.#queues[part];
    if (++queue.head < 32 || 2 * queue.head < queue.items.length) return;
    queue.items.splice(0, queue.head);
    queue.head = 0;
  }

  /** Counts from 0, and gives null past the end. */
  at(position: number): Value {
    let rest = position;
    for (const { items, head } of this.#queues) {
      if (head + rest < items.length) return items[head + rest];
      rest -= items.length - head;
    }
    return null;
  }
}

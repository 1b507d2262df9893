import { type Container, unpack } from "../rows/pack.ts";
import type { Batch, Vector } from "../vector.ts";
import { MinHeap } from "./heap.ts";
import { type GroupStep, Slots } from "./slots.ts";
import { rowKeys, type Tuple } from "./tuples.ts";

interface OpenWindow {
  readonly end: number;
  readonly groups: Map<unknown, { readonly slot: number; readonly keys: Tuple }>;
}

/** The groups of `window()` that the watermark has not yet passed. */
export class WindowGroups {
  readonly #slots: Slots;
  readonly #windows = new Map<number, OpenWindow>();
  readonly #byEnd = new MinHeap<OpenWindow>((a, b) => a.end - b.end);

  constructor(containers: readonly Container[]) {
    this.#slots = new Slots(containers);
  }

  step(start: Vector, end: Vector, others: Batch, watermark: number): GroupStep {
    const lists = [start, end, ...others.columns].map(unpack);
    const ids = rowKeys(others).map((key, row) => {
      const { groups } = this.#window(end.values[row] as number);
      let group = groups.get(key);
      if (!group) groups.set(key, (group = { slot: this.#slots.open(), keys: lists.map((list) => list[row]) }));
      return group.slot;
    });
    for (const window of this.#byEnd.popWhile((window) => window.end <= watermark)) {
      this.#windows.delete(window.end);
      for (const { slot, keys } of window.groups.values()) this.#slots.close(slot, keys);
    }
    return this.#slots.step(ids);
  }

  #window(end: number): OpenWindow {
    let window = this.#windows.get(end);
    if (!window) {
      window = { end, groups: new Map() };
      this.#windows.set(end, window);
      this.#byEnd.push(window);
    }
    return window;
  }
}

import type { Container } from "../rows/pack.ts";
import type { Batch } from "../vector.ts";
import { MinHeap } from "./heap.ts";
import { compareBy, type KeyColumn } from "./order.ts";
import { type Tuple, toBatch, toTuples } from "./tuples.ts";

interface Held {
  readonly tuple: Tuple;
  readonly arrival: number;
}

/** Holds rows until the watermark shows that none can still come before them. The first key is the time. */
export class Reorder {
  readonly #keys: readonly KeyColumn[];
  readonly #containers: readonly Container[];
  readonly #held: MinHeap<Held>;
  #arrivals = 0;

  constructor(keys: readonly KeyColumn[], containers: readonly Container[]) {
    this.#keys = keys;
    this.#containers = containers;
    this.#held = new MinHeap((a, b) => {
      for (const key of keys) {
        const order = compareBy(key, a.tuple[key[0]], b.tuple[key[0]]);
        if (order !== 0) return order;
      }
      return a.arrival - b.arrival;
    });
  }

  /** Where a NULL time falls. */
  get nullTime(): number {
    return this.#keys[0][2] ? -Infinity : Infinity;
  }

  exchange(batch: Batch, watermark: number): Batch {
    for (const tuple of toTuples(batch)) this.#held.push({ tuple, arrival: this.#arrivals++ });
    // A row may still come at the watermark itself. It follows those held, unless a further key says otherwise.
    const releasesTies = this.#keys.length === 1 || watermark === Infinity;
    const released = this.#held.popWhile(({ tuple }) => {
      const time = (tuple[this.#keys[0][0]] as number | null) ?? this.nullTime;
      return time < watermark || (releasesTies && time === watermark);
    });
    return toBatch(
      Array.from(released, ({ tuple }) => tuple),
      this.#containers,
    );
  }
}

import type { Values } from "../vector.ts";
import type { Container } from "./pack.ts";

/** Arrays with the same number of entries for every group. A stream keeps them, and they grow as groups appear. */
export class ByGroup {
  readonly arrays: Values[] = [];
  #count = 0;
  #capacity = -1;

  /** Makes room for `count` groups, given each array's kind and entries per group. Returns the first new group. */
  grow(count: number, shapes: readonly (readonly [Container, number])[]): number {
    if (count > this.#capacity) {
      this.#capacity = Math.max(count, Math.ceil(1.5 * this.#capacity));
      shapes.forEach(([Container, size], i) => {
        const old = this.arrays[i] ?? new Container(0);
        const length = this.#capacity * size;
        if (Array.isArray(old)) while (old.length < length) old.push(null);
        else (this.arrays[i] = new Container(length) as Float64Array).set(old);
        this.arrays[i] ??= old;
      });
    }
    const first = this.#count;
    this.#count = count;
    return first;
  }
}

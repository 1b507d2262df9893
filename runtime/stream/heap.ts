/** A binary min-heap. */
export class MinHeap<T> {
  readonly #items: T[] = [];
  readonly #compare: (a: T, b: T) => number;

  constructor(compare: (a: T, b: T) => number) {
    this.#compare = compare;
  }

  push(item: T): void {
    const items = this.#items;
    let at = items.length;
    for (let parent = (at - 1) >> 1; at > 0 && this.#compare(item, items[parent]) < 0; parent = (at - 1) >> 1) {
      items[at] = items[parent];
      at = parent;
    }
    items[at] = item;
  }

  /** Removes and returns the least item, if there is one and it passes the test. */
  popIf(test: (item: T) => boolean): T | undefined {
    const items = this.#items;
    const least = items[0];
    if (least === undefined || !test(least)) return undefined;
    const item = items.pop() as T;
    if (items.length === 0) return least;
    let at = 0;
    for (let child = 1; child < items.length; child = 2 * at + 1) {
      if (child + 1 < items.length && this.#compare(items[child + 1], items[child]) < 0) child++;
      if (this.#compare(item, items[child]) <= 0) break;
      items[at] = items[child];
      at = child;
    }
    items[at] = item;
    return least;
  }

  /** Pops while the test passes. Items may be pushed in the meantime. */
  *popWhile(test: (item: T) => boolean): Generator<T> {
    for (let item = this.popIf(test); item !== undefined; item = this.popIf(test)) yield item;
  }
}

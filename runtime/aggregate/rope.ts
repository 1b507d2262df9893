import { compareValues } from "../compare.ts";
import type { Value } from "../vector.ts";

/** An immutable list that is extended or joined in O(1). The empty one is null. */
export type Rope = {
  readonly size: number;
  readonly front: Rope;
  /** What follows `front`. If this is null, it is `item` alone. */
  readonly back: Rope;
  readonly item: Value;
} | null;

/** How to sort items that are tuples: by their leading elements, one for each of these. The last is the payload. */
type ItemOrder = readonly (readonly [descending: boolean, nullsFirst: boolean])[];

export function appendItem(front: Rope, item: Value): Rope {
  return { size: front === null ? 1 : front.size + 1, front, back: null, item };
}

export function joinRopes(front: Rope, back: Rope): Rope {
  return front === null || back === null ? (front ?? back) : { size: front.size + back.size, front, back, item: null };
}

export function ropeItems(rope: Rope): Value[] {
  let end = rope?.size ?? 0;
  const items = new Array<Value>(end);
  const waiting: Rope[] = [];
  for (let node = rope; node !== null; ) {
    if (node.back === null) {
      items[--end] = node.item;
      node = node.front ?? waiting.pop() ?? null;
    } else {
      waiting.push(node.front);
      node = node.back;
    }
  }
  return items;
}

/** The payloads of the first `limit` items in that order. */
export function sortedPayloads(rope: Rope, order: ItemOrder, limit?: number): Value[] {
  return sortedTuples(rope, order, limit).map((tuple) => tuple[tuple.length - 1]);
}

/** Drops items that can never be among the first `limit`, but so seldom that each costs O(log limit). */
export function pruneRope(rope: Rope, order: ItemOrder, limit: number): Rope {
  return rope === null || rope.size <= 2 * limit ? rope : sortedTuples(rope, order, limit).reduce(appendItem, null);
}

function sortedTuples(rope: Rope, order: ItemOrder, limit: number | undefined): Value[][] {
  const tuples = (ropeItems(rope) as Value[][]).sort((a, b) => {
    for (let i = 0; i < order.length; i++) {
      const sign = compareValues(a[i], b[i]);
      if (sign === 0) continue;
      const [descending, nullsFirst] = order[i];
      return (a[i] === null || b[i] === null ? !nullsFirst : descending) ? -sign : sign;
    }
    return 0;
  });
  return tuples.slice(0, limit);
}

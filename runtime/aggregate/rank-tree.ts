import { fail } from "../errors.ts";
import type { Exact } from "../vector.ts";

/** Numbers that come and go, and can be read in ascending order. NaN is the greatest. */
export interface Ranked {
  readonly size: number;
  /** `rank` counts from 0, and is less than `size`. */
  at(rank: number): Exact;
}

/** Entry `i` stands for `weights[i]` values: copies of `keys[i]` in a leaf, else those under `children[i]`. */
interface Branch {
  /** Ascending. In an inner node, each but the last is an upper bound on its child. */
  readonly keys: Exact[];
  readonly weights: number[];
  readonly children: Branch[] | undefined;
}

const FAN_OUT = 48;

/** A counted B+ tree: O(log size) for each operation, however many copies of a value it adds or removes. */
export class RankTree implements Ranked {
  size = 0;
  #nans = 0;
  #root: Branch = { keys: [], weights: [], children: undefined };

  /** Adds `copies` of the value, or takes them away if that is negative. */
  change(value: Exact, copies: number): void {
    this.size += copies;
    if (this.size > Number.MAX_SAFE_INTEGER) fail("ARITHMETIC_OVERFLOW", "the frequencies add up to 2^53 or more");
    if (value !== value) this.#nans += copies;
    else if (copies !== 0) this.#root = rebalanced(update(this.#root, value === 0 ? 0 : value, copies));
  }

  at(rank: number): Exact {
    if (rank >= this.size - this.#nans) return NaN;
    for (let node = this.#root, rest = rank; ; ) {
      const { weights } = node;
      let i = 0;
      while (rest >= weights[i]) rest -= weights[i++];
      if (!node.children) return node.keys[i];
      node = node.children[i];
    }
  }
}

function update(node: Branch, value: Exact, copies: number): Branch {
  const { keys, weights, children } = node;
  let i = 0;
  for (let end = children ? keys.length - 1 : keys.length; i < end; ) {
    const middle = (i + end) >> 1;
    if (keys[middle] < value) i = middle + 1;
    else end = middle;
  }
  if (!children && (i === keys.length || keys[i] > value)) {
    insertAt(keys, i, value);
    insertAt(weights, i, copies);
    return node;
  }
  weights[i] += copies;
  if (weights[i] === 0) {
    removeAt(keys, i);
    removeAt(weights, i);
    children?.splice(i, 1);
  } else if (children && update(children[i], value, copies).keys.length > FAN_OUT) {
    split(node, children, i);
  }
  return node;
}

/** Moves the lower half of a child into a new sibling. */
function split({ keys, weights }: Branch, children: Branch[], i: number): void {
  const half = FAN_OUT / 2;
  const full = children[i];
  const lower: Branch = {
    keys: full.keys.splice(0, half),
    weights: full.weights.splice(0, half),
    children: full.children?.splice(0, half),
  };
  const weight = totalOf(lower);
  weights[i] -= weight;
  insertAt(keys, i, lower.keys[half - 1]);
  insertAt(weights, i, weight);
  children.splice(i, 0, lower);
}

/** Nodes are never joined, only dropped when empty, so the height changes at the root alone. */
function rebalanced(root: Branch): Branch {
  if (root.keys.length <= FAN_OUT) return root.children?.length === 1 ? rebalanced(root.children[0]) : root;
  const children = [root];
  const parent = { keys: [root.keys[FAN_OUT]], weights: [totalOf(root)], children };
  split(parent, children, 0);
  return parent;
}

function totalOf({ weights }: Branch): number {
  return weights.reduce((sum, weight) => sum + weight);
}

// These two are several times faster than `splice`.

function insertAt(list: Exact[], index: number, item: Exact): void {
  list.push(item);
  for (let i = list.length - 1; i > index; i--) list[i] = list[i - 1];
  list[index] = item;
}

function removeAt(list: Exact[], index: number): void {
  for (let i = index + 1; i < list.length; i++) list[i - 1] = list[i];
  list.pop();
}

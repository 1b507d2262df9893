import type { Expression } from "estree";
import { literal } from "../../estree/builders.ts";
import { scratch } from "../../estree/links.ts";
import { js } from "../../estree/template.ts";
import type { Slot } from "../../ir/aggregate.ts";
import type { Storage } from "../../ir/types.ts";
import type { Stack } from "../frames/partition.ts";
import type { Kernel } from "../kernel.ts";
import { allocate, load, store } from "../storage.ts";

/** A stack for more rows than this is not worth holding on to between runs. */
const WIDEST_CONSTANT = 1024;

/**
 * A stack in an array, for frames of at most `width` rows, if that is known, and at most `rows`. A short one of plain
 * numbers is a constant of the module, which spares the engine most checks on it. The kernel allocates any other.
 */
export function arrayStack(
  kernel: Kernel,
  { name, storage }: Slot,
  rows: () => Expression,
  width: number = Infinity,
): Stack {
  const hint = `${name}Stack`;
  if (width <= WIDEST_CONSTANT && storage !== "reference" && storage !== "exact") {
    return stackIn(scratch(hint, allocate(storage, literal(width + 1))), storage);
  }
  const holder = kernel.shared(hint, js`{ values: ${allocate(storage, js`${rows()} + 1`)} }`);
  return stackIn(kernel.array(hint, storage, js`${holder}.values`), storage);
}

function stackIn(values: Expression, storage: Storage): Stack {
  return { at: (index) => load(storage, values, index), put: (index, value) => store(storage, values, index, value) };
}

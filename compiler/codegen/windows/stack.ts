import type { Expression } from "estree";
import { js } from "../../estree/template.ts";
import type { Slot } from "../../ir/aggregate.ts";
import type { Stack } from "../frames/partition.ts";
import type { Kernel } from "../kernel.ts";
import { allocate, load, store } from "../storage.ts";

/** A stack in an array that the kernel allocates. */
export function arrayStack(kernel: Kernel, { name, storage }: Slot, length: Expression): Stack {
  const holder = kernel.shared(`${name}Stack`, js`{ values: ${allocate(storage, length)} }`);
  const values = kernel.array(`${name}Stack`, storage, js`${holder}.values`);
  return { at: (index) => load(storage, values, index), put: (index, value) => store(storage, values, index, value) };
}

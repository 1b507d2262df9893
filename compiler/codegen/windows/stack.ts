import type { Expression } from "estree";
import { js } from "../../estree/template.ts";
import type { Slot } from "../../ir/aggregate.ts";
import type { Stack } from "../frames/partition.ts";
import type { Kernel } from "../kernel.ts";
import { allocate, load, store } from "../storage.ts";

/** A stack in an array that the kernel allocates, from `base` on if partitions share the array. */
export function arrayStack(kernel: Kernel, { name, storage }: Slot, length: Expression, base?: Expression): Stack {
  const values = kernel.local(`${name}Stack`, allocate(storage, length), { reassigned: storage === "exact" });
  const place = (index: Expression): Expression => (base ? js`${base} + ${index}` : index);
  return {
    at: (index) => load(storage, values, place(index)),
    put: (index, value) => store(storage, values, place(index), value),
  };
}

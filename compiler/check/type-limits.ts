import type { Span } from "../diagnostics/error.ts";
import { enforce } from "../diagnostics/limits.ts";
import type { Type } from "../ir/types.ts";

interface Extent {
  readonly depth: number;
  /** The fields at all depths. */
  readonly fields: number;
}

const SCALAR: Extent = { depth: 0, fields: 0 };
const extents = new WeakMap<Type, Extent>();

/** Through aliases a type can grow deeper than any one expression, and double with each `struct(x, x)`. */
export function limitType(type: Type, span: Span): void {
  const { depth, fields } = extentOf(type);
  enforce("nesting", depth, span);
  enforce("columns", fields, span);
}

function extentOf(type: Type): Extent {
  if (type.kind !== "array" && type.kind !== "struct") return SCALAR;
  let extent = extents.get(type);
  if (!extent) {
    const parts = type.kind === "array" ? [extentOf(type.element)] : type.fields.map((field) => extentOf(field.type));
    extent = {
      depth: 1 + Math.max(0, ...parts.map((part) => part.depth)),
      fields: parts.reduce((sum, part) => sum + part.fields, type.kind === "struct" ? parts.length : 0),
    };
    extents.set(type, extent);
  }
  return extent;
}

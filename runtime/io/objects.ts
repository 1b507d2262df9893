import type { List } from "./types.ts";

export type Keyed = Readonly<Record<string, unknown>>;

export function isObject(value: unknown): value is Keyed {
  return typeof value === "object" && value !== null;
}

export function isIterable(value: unknown): value is Iterable<unknown> {
  return isObject(value) && Symbol.iterator in value;
}

export function isList(value: unknown): value is List {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** The property of that name, or else of that name in another case. What every object inherits does not count. */
export function lookUp(object: unknown, name: string): unknown {
  if (!isObject(object)) return undefined;
  if (name in Object.prototype ? Object.hasOwn(object, name) : name in object) return object[name];
  const lowerCase = name.toLowerCase();
  for (const key in object) if (key.toLowerCase() === lowerCase) return object[key];
  return undefined;
}

/** A caller's value, for an error message. */
export function showInput(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 200));
  if (typeof value === "bigint") return `${value}n`;
  if (value instanceof Date) return value.toJSON() ?? "Invalid Date";
  return isObject(value) ? Object.prototype.toString.call(value) : String(value);
}

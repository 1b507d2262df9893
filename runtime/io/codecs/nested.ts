import type { Value } from "../../vector.ts";
import { isIterable, isList, isObject, lookUp } from "../objects.ts";
import type { Codec } from "../types.ts";

export function arrayCodec(element: Codec): Codec {
  return {
    Storage: Array,
    decode: (value) => (isIterable(value) ? whole(Array.from(value, (item) => decodeItem(element, item))) : undefined),
  };
}

export function structCodec(fields: readonly (readonly [name: string, codec: Codec])[]): Codec {
  return {
    Storage: Array,
    decode(value) {
      if (!isObject(value) || isList(value) || value instanceof Date || value instanceof Map) return undefined;
      return whole(fields.map(([name, codec]) => decodeItem(codec, lookUp(value, name))));
    },
  };
}

function decodeItem(codec: Codec, item: unknown): Value | undefined {
  return item == null ? null : codec.decode(item);
}

function whole(items: readonly (Value | undefined)[]): Value | undefined {
  return items.includes(undefined) ? undefined : (items as Value[]);
}

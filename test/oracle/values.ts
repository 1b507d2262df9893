// The oracle shares no code with the product, and prefers being obviously right to being fast.

/** BIGINT is a bigint, and so is DECIMAL, without its point. Dates and timestamps are epoch milliseconds. */
export type Value = null | boolean | number | bigint | string;

/** A double that may be off by a billionth of `scale`, since the order of its additions is not fixed. */
export class Approximate {
  readonly value: number;
  readonly scale: number;

  constructor(value: number, scale = Math.abs(value)) {
    this.value = value;
    this.scale = scale;
  }
}

export type Answer = Value | Approximate | Answer[];

export const DAY = 86_400_000;

/** Spark's ascending order on values that are not NULL. */
export function compare(a: Value, b: Value): number {
  if (a === b) return 0;
  if (typeof a === "string") return Buffer.compare(Buffer.from(a), Buffer.from(b as string));
  if (Number.isNaN(a) || Number.isNaN(b)) return Number(Number.isNaN(a)) - Number(Number.isNaN(b));
  return (a as number) < (b as number) ? -1 : 1;
}

export function compareInOrder(a: Value, b: Value, order: { descending: boolean; nullsFirst: boolean }): number {
  if (a === null || b === null) return (Number(b === null) - Number(a === null)) * (order.nullsFirst ? 1 : -1);
  return order.descending ? compare(b, a) : compare(a, b);
}

/** The items, grouped in order of first appearance. NULL equals NULL, NaN equals NaN, and -0 equals 0. */
export function groupBy<T>(items: readonly T[], keyOf: (item: T) => Value[]): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = JSON.stringify(keyOf(item).map((value) => (value === null ? null : String(value))));
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(item);
  }
  return [...groups.values()];
}

export function decimalOf(type: string): { precision: number; scale: number } | undefined {
  const match = /^DECIMAL\((\d+),(\d+)\)$/.exec(type);
  return match ? { precision: Number(match[1]), scale: Number(match[2]) } : undefined;
}

function decimalText(unscaled: bigint, scale: number): string {
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, "0");
  return `${unscaled < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

export function toDouble(value: Value, type: string): number {
  const decimal = decimalOf(type);
  return Number(decimal ? decimalText(value as bigint, decimal.scale) : value);
}

/** The value as a query takes and gives it, with the options `int64: "bigint"` and `decimal: "string"`. */
export function external(value: Answer, type: string): unknown {
  if (value === null) return null;
  if (Array.isArray(value)) return value.map((item) => external(item, type.slice("ARRAY<".length, -1)));
  if (type === "DATE" || type === "TIMESTAMP") return new Date(value as number);
  const decimal = decimalOf(type);
  return decimal ? decimalText(value as bigint, decimal.scale) : value;
}

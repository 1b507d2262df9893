import type { Exact } from "../vector.ts";

// Arithmetic on integers of any size. Each function is small enough to inline, and leaves bigints to another.

const LARGEST_SAFE = 9007199254740991;

export function exact(value: bigint): Exact {
  const approximate = Number(value);
  return Math.abs(approximate) <= LARGEST_SAFE ? approximate : value;
}

export function addExact(a: Exact, b: Exact): Exact {
  return typeof a === "number" && typeof b === "number" && Math.abs(a + b) <= LARGEST_SAFE ? a + b : addLarge(a, b);
}

function addLarge(a: Exact, b: Exact): Exact {
  return exact(BigInt(a) + BigInt(b));
}

export function subtractExact(a: Exact, b: Exact): Exact {
  return typeof a === "number" && typeof b === "number" && Math.abs(a - b) <= LARGEST_SAFE ? a - b : addLarge(a, -b);
}

export function multiplyExact(a: Exact, b: Exact): Exact {
  // Adding 0 turns -0 into 0.
  if (typeof a === "number" && typeof b === "number" && Math.abs(a * b) <= LARGEST_SAFE) return a * b + 0;
  return multiplyLarge(a, b);
}

function multiplyLarge(a: Exact, b: Exact): Exact {
  return exact(BigInt(a) * BigInt(b));
}

export function negateExact(a: Exact): Exact {
  return typeof a === "number" ? 0 - a : -a;
}

/** Rounds towards zero. `b` is not zero. */
export function quotientExact(a: Exact, b: Exact): Exact {
  return typeof a === "number" && typeof b === "number" ? Math.trunc(a / b) + 0 : quotientLarge(a, b);
}

function quotientLarge(a: Exact, b: Exact): Exact {
  return exact(BigInt(a) / BigInt(b));
}

/** Has the sign of `a`. `b` is not zero. */
export function remainderExact(a: Exact, b: Exact): Exact {
  return typeof a === "number" && typeof b === "number" ? (a % b) + 0 : remainderLarge(a, b);
}

function remainderLarge(a: Exact, b: Exact): Exact {
  return exact(BigInt(a) % BigInt(b));
}

/** Spark's `pmod`, which is negative only when both operands are. */
export function moduloExact(a: Exact, b: Exact): Exact {
  const remainder = remainderExact(a, b);
  return remainder < 0 && b > 0 ? addExact(remainder, b) : remainder;
}

export function bitwiseExact(a: Exact, operator: "&" | "|" | "^", b: Exact): Exact {
  if (typeof a !== "number" || typeof b !== "number") return bitwiseLarge(BigInt(a), operator, BigInt(b));
  const high = bitwise(Math.floor(a / 2 ** 32), operator, Math.floor(b / 2 ** 32));
  const result = high * 2 ** 32 + (bitwise(a, operator, b) >>> 0);
  return result < -LARGEST_SAFE ? BigInt(result) : result;
}

function bitwise(a: number, operator: "&" | "|" | "^", b: number): number {
  return operator === "&" ? a & b : operator === "|" ? a | b : a ^ b;
}

function bitwiseLarge(a: bigint, operator: "&" | "|" | "^", b: bigint): Exact {
  return exact(operator === "&" ? a & b : operator === "|" ? a | b : a ^ b);
}

// Columns of exact numbers against BigInt, with many values near 2^53, where the representation changes.
import fc from "fast-check";
import { expect, test } from "vitest";
import { compile } from "../support/compile.ts";
import { errorOf } from "../support/errors.ts";

const SEED = 20;
const size = (n) => (n < 0n ? -n : n);
const roundedQuotient = (a, b) => (a < 0n !== b < 0n ? -1n : 1n) * ((2n * size(a) + size(b)) / (2n * size(b)));

function integers(limit) {
  const anchors = [0n, 10n ** 4n, 94_906_266n, 2n ** 31n, 2n ** 53n, 10n ** 15n, 5n * 10n ** 17n, limit];
  const near = fc.tuple(fc.constantFrom(...anchors), fc.constantFrom(1n, -1n), fc.bigInt(-3n, 3n));
  const anySize = fc.tuple(fc.bigInt(-limit, limit), fc.bigInt(0n, 120n)).map(([n, shift]) => n / 2n ** shift);
  return fc
    .oneof(
      near.map(([anchor, sign, offset]) => sign * anchor + offset),
      anySize,
    )
    .filter((n) => size(n) <= limit);
}

const pairs = (a, b) => fc.sample(fc.tuple(integers(a), integers(b)), { seed: SEED, numRuns: 400 });

test.each([
  ["a + b", (a, b) => a + b],
  ["a - b", (a, b) => a - b],
  ["a * b", (a, b) => a * b],
  ["a div b", (a, b) => a / b],
  ["a % b", (a, b) => a % b],
  ["a & b", (a, b) => a & b],
  ["a | b", (a, b) => a | b],
  ["a ^ ~b", (a, b) => a ^ ~b],
])("BIGINT %s", (expression, oracle) => {
  const options = { schema: { t: "a BIGINT, b BIGINT, answer BIGINT" }, int64: "bigint" };
  const query = compile(`SELECT ${expression} AS v, (${expression}) = answer AS same FROM t`, options);
  for (const [a, b] of pairs(2n ** 63n - 1n, 2n ** 63n - 1n).filter(([, b]) => b !== 0n)) {
    const answer = oracle(a, b);
    if (BigInt.asIntN(64, answer) === answer)
      expect(query.run([{ a, b, answer }])).toEqual([{ v: answer, same: true }]);
    else expect(errorOf(() => query.run([{ a, b }])).code).toBe("ARITHMETIC_OVERFLOW");
  }
});

/** Each gives the result as a fraction, from operands that are fractions too. */
const FRACTIONS = {
  try_add: (a, da, b, db) => [a * db + b * da, da * db],
  try_subtract: (a, da, b, db) => [a * db - b * da, da * db],
  try_multiply: (a, da, b, db) => [a * b, da * db],
  try_divide: (a, da, b, db) => [a * db, da * b],
  try_mod: (a, da, b, db) => (b === 0n ? [0n, 0n] : [(a * db) % (b * da), da * db]),
};

test.each([
  [7, 2, 7, 4],
  [10, 2, 10, 2],
  [15, 0, 15, 14],
  [18, 6, 3, 0],
  [38, 10, 38, 20],
  [38, 38, 20, 0],
])("DECIMAL(%i,%i) with DECIMAL(%i,%i)", (p1, s1, p2, s2) => {
  const options = { schema: { t: `a DECIMAL(${p1},${s1}), b DECIMAL(${p2},${s2})` }, decimal: "string" };
  const operands = pairs(10n ** BigInt(p1) - 1n, 10n ** BigInt(p2) - 1n);
  const rows = operands.map(([a, b]) => ({ a: `${a}e-${s1}`, b: `${b}e-${s2}` }));
  for (const [name, fraction] of Object.entries(FRACTIONS)) {
    const query = compile(`SELECT ${name}(a, b) AS v FROM t`, options);
    const [precision, scale] = query.fields()[0].type.match(/\d+/g).map(BigInt);
    const expected = operands.map(([a, b]) => {
      const [top, bottom] = fraction(a, 10n ** BigInt(s1), b, 10n ** BigInt(s2));
      const result = bottom === 0n ? null : roundedQuotient(top * 10n ** scale, bottom);
      return result !== null && size(result) < 10n ** precision ? result : null;
    });
    expect(query.run(rows).map(({ v }) => (v === null ? null : BigInt(v.replace(".", ""))))).toEqual(expected);
  }
});

test.each([0, 1, 2, 5])("round(double, %i) rounds the digits that were written", (digits) => {
  const written = fc.sample(integers(10n ** 14n - 1n), { seed: SEED, numRuns: 500 }).flatMap((n) => [n, n * 10n + 5n]);
  const rows = written.map((n) => ({ x: Number(`${n}e-${digits + 1}`) }));
  const expected = written.map((n) => ({ v: Number(`${roundedQuotient(n, 10n)}e-${digits}`) }));
  expect(compile(`SELECT round(x, ${digits}) AS v FROM t`).run(rows)).toEqual(expected);
});

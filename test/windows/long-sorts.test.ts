import { expect, test } from "vitest";
import { randomNumbers } from "../oracle/tables.ts";
import { compile } from "../support/compile.ts";

// Sorting takes other paths past 32,768 rows, and for keys that crowd together.

const KEYS: Record<string, (u: number, i: number) => number | null> = {
  spread: (u) => u,
  "heavily tied": (u) => Math.floor(u * 3),
  exponential: (u) => 2 ** (u * 1000 - 500),
  "crowded, with an outlier": (u, i) => (i === 7 ? 1e300 : u),
  "next to nothing apart": (u) => Math.floor(u * 50) * Number.MIN_VALUE,
  reversed: (_, i) => -i,
  "with NULL, NaN and infinities": (u, i) =>
    [null, Number.NaN, 1 / 0, -1 / 0, -0][i % 997] ?? (i % 997 ? u - 0.5 : null),
};

/** NULL first and NaN last. */
const rankOf = (x: number | null) => (x === null ? 0 : Number.isNaN(x) ? 2 : 1);
const compare = (a, b) => rankOf(a) - rankOf(b) || Number(a > b) - Number(a < b);

test.each(Object.keys(KEYS))("keys that are %s", (kind) => {
  for (const length of [3000, 70_000]) {
    const random = randomNumbers(length);
    const x = Array.from({ length }, (_, i) => KEYS[kind](random(), i));
    const id = Int32Array.from(x.keys());
    for (const [direction, sign] of [
      ["ASC", 1],
      ["DESC", -1],
    ] as const) {
      const query = compile(`SELECT id FROM t ORDER BY x ${direction}`, { schema: { t: "id INT, x DOUBLE" } });
      const { values } = query.runColumns({ t: { columns: { id, x } } }).columns.id;
      const expected = [...id].sort((a, b) => sign * compare(x[a], x[b]));
      expect(expected.findIndex((row, i) => row !== values[i])).toBe(-1);
    }
  }
});

test("many string keys group alike, whether or not their endings tell them apart", () => {
  for (const name of [(i: number) => `k${i}`, (i: number) => `${i}.example`]) {
    const k = Array.from({ length: 30_000 }, (_, i) => name((i * 7) % 1500));
    const rows = compile("SELECT k, count(*) AS n FROM t GROUP BY k", { schema: { t: "k STRING" } }).run({
      t: { columns: { k } },
    });
    expect(rows).toEqual(k.slice(0, 1500).map((key) => ({ k: key, n: 20 })));
  }
});

test("a moving median is right across the stretches that it ranks ahead", () => {
  const random = randomNumbers(1);
  const x = Array.from({ length: 2000 }, (_, i) =>
    i % 11 === 0 ? null : i % 97 === 0 ? Number.NaN : Math.floor(random() * 90),
  );
  const sql =
    "SELECT percentile_disc(0.5) WITHIN GROUP (ORDER BY x) OVER (ORDER BY i ROWS BETWEEN 30 PRECEDING AND 9 FOLLOWING) AS m FROM t";
  const rows = compile(sql, { schema: { t: "i INT, x DOUBLE" } }).run(x.map((value, i) => ({ i, x: value })));
  const expected = x.map((_, i) => {
    const frame = x
      .slice(Math.max(0, i - 30), i + 10)
      .filter((value) => value !== null)
      .sort(compare);
    return { m: frame[Math.ceil(frame.length / 2) - 1] };
  });
  expect(rows).toEqual(expected);
});

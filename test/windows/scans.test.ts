import { expect, test } from "vitest";
import { randomNumbers } from "../oracle/tables.ts";
import { compile } from "../support/compile.ts";

// The passes over every row take several at a turn, or visit them out of order. No row may slip through.

const LENGTHS = [2, 4, 5, 8, 9, 10, 11];
const upTo = (length: number) => Array.from({ length }, (_, i) => i);

test("one row out of order is noticed wherever it is", () => {
  const query = compile("SELECT row_number() OVER (ORDER BY k) AS n FROM t", { schema: { t: "k INT NOT NULL" } });
  for (const length of LENGTHS) {
    for (const at of upTo(length - 1)) {
      const k = upTo(length).map((i) => (i === at ? i + 1 : i === at + 1 ? at : i));
      expect(query.run({ t: { columns: { k } } })).toEqual(k.map((key) => ({ n: key + 1 })));
    }
  }
});

test("one bad timestamp is named wherever it is", () => {
  const query = compile("SELECT max(ts) AS latest FROM t", { schema: { t: "ts TIMESTAMP" } });
  for (const length of LENGTHS) {
    for (const at of upTo(length)) {
      const ts = Float64Array.from(upTo(length), (i) => (i === at ? Number.NaN : i));
      expect(() => query.run({ t: { columns: { ts } } })).toThrow(`row ${at + 1}: NaN`);
    }
  }
});

test.each([100, 20_000])("the latest two rows of each key, among %i", (length) => {
  const random = randomNumbers(length);
  const rows = upTo(length).map((i) => ({ i, k: Math.floor(random() * 7), at: Math.floor(i / 10) }));
  const query = compile("SELECT * FROM t QUALIFY dense_rank() OVER (PARTITION BY k ORDER BY at DESC) <= 2", {
    schema: { t: "i INT, k INT, at INT" },
  });
  const cutoffs = upTo(7).map((k) => [...new Set(rows.filter((row) => row.k === k).map((row) => row.at))].at(-2));
  expect(query.run(rows)).toEqual(rows.filter(({ k, at }) => at >= cutoffs[k]));
});

test.each([
  ["close together", 20],
  ["far apart", 20_000],
])("hopping windows over times that are %s come in order of first appearance", (_, seconds) => {
  const random = randomNumbers(seconds);
  const rows = upTo(300).map(() => ({
    k: Math.floor(random() * 3),
    ts: Math.floor((random() - 0.5) * seconds * 1000),
  }));
  const expected = new Map();
  for (const { k, ts } of rows) {
    for (const back of [2, 1, 0]) {
      const start = new Date((Math.floor(ts / 1000) - back) * 1000);
      const name = `${k} ${+start}`;
      expected.set(name, { k, start, n: (expected.get(name)?.n ?? 0) + 1 });
    }
  }
  const sql = "SELECT k, window.start, count(*) AS n FROM t GROUP BY k, window(ts, '3 seconds', '1 second')";
  expect(compile(sql, { schema: { t: "k INT, ts TIMESTAMP" } }).run(rows)).toEqual([...expected.values()]);
});

import { describe, expect, test } from "vitest";
import { compile } from "../support/compile.ts";
import { errorOf } from "../support/errors.ts";

const typesOf = (query, input) => query.fields(input).map(({ type }) => type);

describe("inferred types", () => {
  const all = compile("SELECT * FROM t");

  test("go by JavaScript type, never by value", () => {
    const row = { a: 1, b: "2024-01-01", c: 1n, d: new Date(0), e: true, f: null, g: { n: 1 } };
    expect(typesOf(all, [row])).toEqual(["DOUBLE", "STRING", "BIGINT", "TIMESTAMP", "BOOLEAN", "VOID", "OPAQUE"]);
  });

  test.each([
    [Int8Array, "TINYINT"],
    [Uint8Array, "SMALLINT"],
    [Uint8ClampedArray, "SMALLINT"],
    [Int16Array, "SMALLINT"],
    [Uint16Array, "INT"],
    [Int32Array, "INT"],
    [Uint32Array, "BIGINT"],
    [BigInt64Array, "BIGINT"],
    [BigUint64Array, "DECIMAL(20,0)"],
    [Float32Array, "FLOAT"],
    [Float64Array, "DOUBLE"],
  ])("of a %o is %s", (Typed, type) => {
    const x = Typed.from(["3", "1", "2"]);
    expect(typesOf(all, { columns: { x } })).toEqual([type]);
    expect(compile("SELECT max(x) AS m FROM t").run({ columns: { x } })).toEqual([{ m: 3 }]);
    const sorted = compile("SELECT x FROM t ORDER BY y").run({ columns: { x, y: [3, 1, 2] } });
    expect(sorted).toEqual([{ x: x[1] }, { x: x[2] }, { x: x[0] }]);
  });

  test("give way to a column's own `type`", () => {
    const columns = (type) => ({ columns: { x: { values: [0.1, 0.2], type } } });
    const sum = compile("SELECT sum(x) AS s FROM t");
    expect(sum.run(columns("decimal(3, 1)"))).toEqual([{ s: 0.3 }]);
    expect(errorOf(() => sum.run(columns("money"))).message).toContain('has the type "money"');
  });

  test("look past leading NULLs and missing keys", () => {
    const rows = [...Array(5000).fill({}), { x: null }, { x: 2 }];
    expect(compile("SELECT sum(x) AS s FROM t").run(rows)).toEqual([{ s: 2 }]);
    expect(all.run([{ a: 1 }, { b: 2 }])).toEqual([
      { a: 1, b: null },
      { a: null, b: 2 },
    ]);
  });

  test("keep apart keys that differ in case, if one row has both", () => {
    expect(all.run([{ a: 1, A: 2 }, { a: 3 }])).toEqual([
      { a: 1, A: 2 },
      { a: 3, A: null },
    ]);
  });

  test("refuse a column of mixed types that the query computes with", () => {
    const error = errorOf(() => compile("SELECT sum(x) FROM t").run([{ x: 1 }, { x: "2" }]));
    expect(error.message).toContain('row 2: "2" does not fit DOUBLE');
  });
});

describe("a column that only passes through", () => {
  const values = [new Date(5), { deep: [1] }, 2n ** 70n, "text", () => 1, undefined];
  const query = compile("SELECT v, rank() OVER (ORDER BY n DESC) AS r FROM t WHERE n > 0 ORDER BY r DESC");

  test("keeps the caller's own values", () => {
    const n = values.map((_, i) => i + 1);
    for (const table of [values.map((v, i) => ({ v, n: n[i] })), { columns: { v: values, n } }]) {
      const rows = query.run(table);
      for (const [i, value] of values.entries()) expect(rows[i].v).toBe(value ?? null);
      const { v } = query.runColumns(table).columns;
      expect(v.values[1]).toBe(values[1]);
      expect(v.valid).toEqual(Uint8Array.of(1, 1, 1, 1, 1, 0));
    }
  });

  test("may have a dictionary and NULLs", () => {
    const v = { values: [1, 0, 0], valid: Uint8Array.of(1, 0, 1), dictionary: ["a", "b"] };
    expect(query.run({ columns: { v, n: [3, 2, 1] } }).map((row) => row.v)).toEqual(["a", null, "b"]);
  });
});

describe("a query without a schema", () => {
  test("reports syntax errors at once, and others at the first run", () => {
    expect(errorOf(() => compile("SELECT FROM WHERE (")).code).toBe("PARSE_SYNTAX_ERROR");
    const query = compile("SELECT salry FROM t");
    expect(errorOf(() => query.run([{ salary: 1 }])).message).toContain("`salary`");
    expect(query.run([{ salry: 1 }])).toEqual([{ salry: 1 }]);
  });

  test("follows the types from one input to the next", () => {
    const query = compile("SELECT max(x) AS m FROM t");
    const inputs = [[], [null], [9, 10], ["9", "10"], [null, 9n], [new Date(1), new Date(0)], [false, true]];
    const expected = [null, null, 10, "9", 9, new Date(1), true];
    for (const order of [
      [0, 1, 2, 3, 4, 5, 6],
      [6, 2, 0, 4, 1, 3, 5, 2],
    ]) {
      for (const i of order) {
        expect(query.run(inputs[i].map((x) => ({ x })))).toEqual([{ m: expected[i] }]);
        expect(query.run({ columns: { x: inputs[i] } })).toEqual([{ m: expected[i] }]);
      }
    }
  });

  test("survives more shapes than it keeps", () => {
    const query = compile("SELECT * FROM t");
    for (let i = 0; i < 40; i++) expect(query.run([{ [`c${i % 20}`]: i }])).toEqual([{ [`c${i % 20}`]: i }]);
  });

  test("keeps a column's type when it is all NULL or missing", () => {
    const query = compile("SELECT lag(x) OVER (ORDER BY n) AS previous FROM t");
    query.run([{ n: 1, x: "a" }]);
    for (const rows of [[{ n: 1, x: null }], [{ n: 1 }], []]) expect(typesOf(query, rows)).toEqual(["STRING"]);
    expect(typesOf(query, undefined)).toEqual(["STRING"]);
  });

  test("notices a new column that takes the place of an alias", () => {
    const query = compile("SELECT a + 1 AS b, b * 2 AS c FROM t");
    expect(query.run([{ a: 1 }])).toEqual([{ b: 2, c: 4 }]);
    expect(query.run([{ a: 1, b: 10 }])).toEqual([{ b: 2, c: 20 }]);
    expect(query.run([{ a: 1 }])).toEqual([{ b: 2, c: 4 }]);
  });

  test("notices a new key in any row when it selects every column", () => {
    const query = compile("SELECT * FROM t");
    query.run([{ a: 1 }]);
    expect(query.run([{ a: 1 }, { a: 2, b: 3 }])[1]).toEqual({ a: 2, b: 3 });
  });

  test("looks at the keys of only the first row once it knows the types", () => {
    const query = compile("SELECT * FROM (SELECT count(*) AS n, sum(x) AS s FROM t)");
    query.run([{ x: 1 }]);
    const unlisted = new Proxy({ x: 2 }, { ownKeys: () => expect.unreachable() });
    expect(query.run([{ x: 1 }, unlisted])).toEqual([{ n: 2, s: 3 }]);
  });

  test("takes empty input as having any column", () => {
    const query = compile("SELECT k, avg(x) OVER (PARTITION BY k ORDER BY ts ROWS 2 PRECEDING) AS m FROM t");
    expect(query.run([])).toEqual([]);
    expect(query.fields([]).map(({ name }) => name)).toEqual(["k", "m"]);
    expect(compile("SELECT count(x) AS n FROM t").run([])).toEqual([{ n: 0 }]);
  });
});

describe("a stream without a schema", () => {
  const RUNNING = "SELECT n, sum(x) OVER (ORDER BY n ROWS UNBOUNDED PRECEDING) AS s FROM t";
  const drain = (stream, rows) => [...rows.flatMap((row) => stream.push(row)), ...stream.end()];
  const nulls = (length) => Array.from({ length }, (_, n) => ({ n, x: null }));

  test("is refused at once if the query cannot stream", () => {
    const query = compile("SELECT percent_rank() OVER (ORDER BY x) FROM t");
    expect(errorOf(() => query.stream()).code).toMatch(/^STREAMING_UNSUPPORTED/);
  });

  test.each([RUNNING, "SELECT n, lead(x, 2) OVER (ORDER BY n) AS next, count(*) OVER (ORDER BY n) AS c FROM t"])(
    "copes with leading NULLs and missing keys: %s",
    (sql) => {
      const rows = [{ n: 1 }, { n: 2, x: null }, { n: 3, x: 5 }, { n: 4 }, { n: 5, x: 1 }];
      expect(drain(compile(sql).stream(), [[], ...rows])).toEqual(compile(sql).run(rows));
      expect(drain(compile(sql).stream(), [])).toEqual([]);
    },
  );

  test("lets the caller reuse a row object", () => {
    const stream = compile("SELECT sum(n) OVER (ORDER BY n ROWS UNBOUNDED PRECEDING) AS s, x + 1 AS y FROM t").stream();
    const row = {};
    const results = [null, null, 1].flatMap((x, i) => stream.push(Object.assign(row, { n: i + 1, x })));
    expect(results.map(({ s }) => s)).toEqual([1, 3, 6]);
  });

  test("lets the caller reuse a Date while its row waits", () => {
    const stream = compile("SELECT ts, lead(n) OVER (ORDER BY ts) AS next FROM t").stream();
    const ts = new Date(0);
    const results = [1, 2].flatMap((n) => {
      ts.setTime(n);
      return stream.push({ ts, n });
    });
    expect(results).toEqual([{ ts: new Date(1), next: 2 }]);
  });

  test("hands over a late row once", () => {
    const late = [];
    const stream = compile(RUNNING).stream({ onLate: (row) => late.push(row) });
    const rows = [
      { n: 2, x: null },
      { n: 1, x: null },
      { n: 3, x: 1 },
    ];
    expect(drain(stream, rows)).toEqual([
      { n: 2, s: null },
      { n: 3, s: 1 },
    ]);
    expect(late).toEqual([rows[1]]);
  });

  test("waits 10,000 rows for a column's first value", () => {
    const pushAfter = (count) => {
      const stream = compile(RUNNING).stream();
      stream.push(nulls(count));
      return stream.push({ n: count, x: 1 });
    };
    expect(pushAfter(9999)).toEqual([{ n: 9999, s: 1 }]);
    expect(errorOf(() => pushAfter(10_000)).code).toBe("STREAMING_SCHEMA_CHANGED");
  });

  test("never has to wait for a column that only passes through", () => {
    const stream = compile("SELECT x, row_number() OVER (ORDER BY n) AS r FROM t").stream();
    stream.push(nulls(10_000));
    expect(stream.push({ n: 10_000, x: "late" })).toEqual([{ x: "late", r: 10_001 }]);
  });

  test("takes up a new key under *", () => {
    const stream = compile("SELECT *, row_number() OVER (ORDER BY n) AS r FROM t").stream();
    expect(drain(stream, [{ n: 1 }, { n: 2, x: 3 }])).toEqual([
      { n: 1, r: 1 },
      { n: 2, x: 3, r: 2 },
    ]);
  });

  test("reports a column that never came", () => {
    const stream = compile(RUNNING).stream();
    stream.push({ n: 1, xs: 1 });
    expect(errorOf(() => stream.end()).code).toMatch(/^UNRESOLVED_COLUMN/);
  });
});

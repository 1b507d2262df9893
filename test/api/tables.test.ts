import { describe, expect, test } from "vitest";
import { compile } from "../support/compile.ts";
import { errorOf } from "../support/errors.ts";

const RUNNING = "SELECT k, sum(x) OVER (PARTITION BY k ROWS UNBOUNDED PRECEDING) AS total FROM t";
const SCHEMA = { t: "k STRING, x DOUBLE" };
const ROWS = [
  { k: "a", x: 1 },
  { k: "b", x: 2 },
  { k: "a", x: 4 },
];
const TOTALS = [
  { k: "a", total: 1 },
  { k: "b", total: 2 },
  { k: "a", total: 5 },
];

describe.each([
  ["declared", { schema: SCHEMA }],
  ["inferred", {}],
])("a table that is %s", (_, options) => {
  const run = (input) => compile(RUNNING, options).run(input);
  const withKeys = (k) => ({ columns: { k, x: Float64Array.of(1, 2, 4) } });

  test.each([
    ["an array", () => ROWS],
    ["a set", () => new Set(ROWS)],
    ["an iterator", () => ROWS.values()],
    [
      "rows whose keys differ in case",
      () => [
        { K: "a", X: 1 },
        { k: "b", x: 2 },
        { K: "a", x: 4 },
      ],
    ],
    ["rows without a prototype", () => ROWS.map((row) => Object.assign(Object.create(null), row))],
    ["an array with a list of columns", () => Object.assign([...ROWS], { columns: ["k", "x"] })],
    ["plain columns", () => ({ columns: { k: ["a", "b", "a"], X: [1, 2, 4] } })],
    ["a dictionary", () => withKeys({ values: Int32Array.of(1, 0, 1), dictionary: ["b", "a"] })],
    ["a dictionary with narrow codes", () => withKeys({ values: Uint8Array.of(1, 0, 1), dictionary: ["b", "a"] })],
    ["a dictionary with repeats", () => withKeys({ values: [0, 1, 2], dictionary: ["a", "b", "a"] })],
    [
      "a dictionary of numbers",
      () => ({ columns: { k: ["a", "b", "a"], x: { values: [2, 1, 0], dictionary: [4, 2, 1] } } }),
    ],
  ])("may be %s", (_, table) => {
    for (const input of [table(), { t: table() }, { T: table(), other: 1 }]) {
      expect(run(input).map(Object.values)).toEqual(TOTALS.map(Object.values));
    }
  });

  test("has one NULL key, however a dictionary spells it", () => {
    const k = { values: Int32Array.of(0, 1, -7), valid: Uint8Array.of(255, 1, 0), dictionary: [null, "b"] };
    expect(run(withKeys(k))).toEqual([
      { k: null, total: 1 },
      { k: "b", total: 2 },
      { k: null, total: 5 },
    ]);
  });

  test("may be empty", () => {
    for (const input of [[], { t: [] }, { columns: {} }, { columns: { k: [], x: new Float64Array() } }]) {
      expect(run(input)).toEqual([]);
    }
  });

  test("may be an iterator that is read twice", () => {
    const query = compile("SELECT x FROM t UNION ALL SELECT x + 1 FROM t", options);
    expect(query.run({ t: ROWS.values() }).map(({ x }) => x)).toEqual([1, 2, 4, 2, 3, 5]);
  });

  test.each([
    [undefined, "TABLE_OR_VIEW_NOT_FOUND", "`t`"],
    [{ u: ROWS }, "TABLE_OR_VIEW_NOT_FOUND", "`t`"],
    ["k,x", "INVALID_INPUT", "not rows"],
    [{ t: { k: ["a"], x: [1] } }, "INVALID_INPUT", "not rows"],
    [Promise.resolve(ROWS), "TABLE_OR_VIEW_NOT_FOUND", "`t`"],
    [[ROWS[0], null], "INVALID_INPUT", "row 2: null"],
    [[["a", 1]], "INVALID_INPUT", "row 1: [object Array]"],
    [[new Map([["k", "a"]])], "INVALID_INPUT", "row 1: [object Map]"],
    [[1], "INVALID_INPUT", "row 1: 1"],
    [withKeys(["a"]), "INVALID_INPUT", "column `x`, has 3 rows, not 1"],
    [withKeys("aba"), "INVALID_INPUT", "column `k`, is not an array"],
    [withKeys({ values: ["a", "b", "a"], valid: Uint8Array.of(1) }), "INVALID_INPUT", "`valid`"],
    [
      withKeys({ values: [0, 1, 2], dictionary: ["a", "b"] }),
      "INVALID_INPUT",
      "column `k`, row 3: 2 is not in its dictionary",
    ],
    [withKeys({ values: [0, 0.5, 0], dictionary: ["a"] }), "INVALID_INPUT", "row 2: 0.5 is not in its dictionary"],
    [withKeys({ values: [0, 1, 0], dictionary: ["a", 7] }), "INVALID_INPUT_VALUE", "row 2: 7 does not fit STRING"],
  ])("cannot be %o", (input, code, text) => {
    const error = errorOf(() => run(input));
    expect(error.code).toBe(code);
    expect(error.message).toContain(text);
  });

  test("is never modified", () => {
    const table = () => ({
      columns: {
        k: { values: Int32Array.of(1, 0, 1), valid: Uint8Array.of(1, 9, 0), dictionary: Object.freeze(["b", "a"]) },
        x: Float64Array.of(3, Number.NaN, -0),
      },
    });
    const columns = table();
    const rows = Object.freeze(ROWS.map((row) => Object.freeze({ ...row })));
    const query = compile("SELECT k, x, median(x) OVER (PARTITION BY k ORDER BY x) AS m FROM t ORDER BY x, k", options);
    for (const input of [columns, rows]) expect(query.run(input)).toHaveLength(query.runColumns(input).length);
    expect(columns).toEqual(table());
  });
});

describe("a declared table", () => {
  test("has only the columns read that the query uses", () => {
    const row = {
      x: 1,
      get k() {
        throw new Error("read");
      },
    };
    expect(compile("SELECT x FROM t", { schema: SCHEMA }).run([row])).toEqual([{ x: 1 }]);
    expect(compile("SELECT count(*) AS n FROM t", { schema: SCHEMA }).run({ columns: { k: [1, 2] } })).toEqual([
      { n: 2 },
    ]);
  });

  test("may be instances with getters", () => {
    class Tick {
      get x() {
        return 2;
      }
    }
    expect(compile("SELECT x FROM t", { schema: SCHEMA }).run([new Tick()])).toEqual([{ x: 2 }]);
  });

  test("must have each column that is read, if it is columns", () => {
    const error = errorOf(() => compile(RUNNING, { schema: SCHEMA }).run({ columns: { k: ["a"] } }));
    expect(error.message).toContain("column `x`, is missing");
  });

  test("is not copied when its layout is the query's own", () => {
    const columns = { d: Float64Array.of(1.5), ts: Float64Array.of(1.5), i: Int32Array.of(1), s: ["a"] };
    const coded = { values: Int32Array.of(0), dictionary: ["a"] };
    const result = compile("SELECT * FROM t", {
      schema: { t: "d DOUBLE, ts TIMESTAMP, i INT, s STRING, coded STRING" },
    }).runColumns({ columns: { ...columns, coded, i: { values: columns.i, valid: Uint8Array.of(1) } } });
    for (const [name, values] of Object.entries(columns)) expect(result.columns[name].values).toBe(values);
    expect(result.columns.coded.values).toBe(coded.values);
    expect(result.columns.i).toStrictEqual({ values: columns.i, type: "INT" });
  });

  test("has the rows of its INSERT unless others are passed", () => {
    const query = compile(
      "CREATE TABLE t (k STRING, n BIGINT); INSERT INTO t VALUES ('a', 9007199254740993), (NULL, 1); SELECT n, k FROM t",
      { int64: "bigint" },
    );
    query.runColumns().columns.k.values[0] = "changed";
    expect(query.run()).toEqual([
      { n: 9007199254740993n, k: "a" },
      { n: 1n, k: null },
    ]);
    expect(query.run([{ n: 2 }])).toEqual([{ n: 2n, k: null }]);
    expect(query.run({ t: [] })).toEqual([]);
  });
});

test("several tables must be named", () => {
  const query = compile("SELECT x FROM t UNION ALL SELECT y FROM u", { schema: SCHEMA });
  expect(query.run({ t: [{ x: 1 }], u: [{ y: 2 }].values() })).toEqual([{ x: 1 }, { x: 2 }]);
  expect(errorOf(() => query.run(ROWS)).message).toContain("by name");
});

test.each(["columns", "length", "constructor"])("a table may be called %s", (name) => {
  const query = compile(`SELECT x + 1 AS y FROM \`${name}\``);
  expect(query.run({ [name]: [{ x: 1 }] })).toEqual([{ y: 2 }]);
  expect(query.run([{ x: 1 }])).toEqual([{ y: 2 }]);
});

test("a table of no columns has the length that it says", () => {
  expect(compile("SELECT count(*) AS n FROM t").run({ t: { length: 3, columns: {} } })).toEqual([{ n: 3 }]);
});

import { describe, expect, test } from "vitest";
import * as oversql from "../../compiler/index.ts";
import { errorOf } from "../support/errors.ts";

const { compile, CompileError, QueryError } = oversql;

describe("compile", () => {
  test("takes anything that has toSQL", () => {
    expect(compile({ toSQL: () => "SELECT 1 AS one" }).run()).toEqual([{ one: 1 }]);
  });

  test.each([undefined, 1, ["SELECT 1"], { toSQL: () => 1 }])("refuses %o as a script", (script) => {
    expect(errorOf(() => compile(script)).code).toBe("INVALID_ARGUMENT");
  });

  test.each([
    [null, "must be an object"],
    [{ timezone: "UTC" }, "no option `timezone`"],
    [{ timeZone: "Mars/Olympus" }, "names no zone"],
    [{ timeZone: 1 }, "names no zone"],
    [{ int64: "string" }, '"number" or "bigint"'],
    [{ decimal: "bigint" }, '"number" or "string"'],
    [{ strict: "yes" }, "false or true"],
    [{ schema: "x INT" }, "`schema`"],
    [{ schema: { t: { x: "INT" } } }, "`schema`"],
    [{ schema: { t: "x INT", T: "y INT" } }, "twice"],
    [{ schema: { t: "x INTEGRAL" } }, "INTEGRAL"],
    [{ params: { n: 1 } }, "`params`"],
    [{ params: { n: "NUMBERS" } }, "NUMBERS"],
  ])("refuses the options %o", (options, text) => {
    const error = errorOf(() => compile("SELECT 1", options));
    expect(error).toBeInstanceOf(CompileError);
    expect(error.message).toContain(text);
  });

  test("checks at once when every table has a schema", () => {
    const error = errorOf(() => compile("SELECT\n  salry FROM t", { schema: { t: "salary INT" } }));
    expect(error).toMatchObject({ name: "CompileError", line: 2, column: 3 });
    expect(error.message).toContain("`salary`");
  });

  test("gives members that work apart from their query", () => {
    const { run, fields, explain, source } = compile("SELECT min(x) OVER (), x AS x, x FROM t", {
      schema: { t: "x INT NOT NULL" },
    });
    expect(Object.keys(run([{ x: 1 }])[0])).toEqual(fields().map(({ name }) => name));
    expect(fields().slice(1)).toEqual([
      { name: "x", type: "INT", nullable: false },
      { name: "x_2", type: "INT", nullable: false },
    ]);
    expect(explain()).toContain("min");
    expect(source()).toContain("function");
    expect(errorOf(() => run([{ x: null }]))).toBeInstanceOf(QueryError);
  });
});

describe("parameters", () => {
  const schema = { t: "n INT, day DATE" };
  const rows = [1, 2, 3].map((n) => ({ n, day: `2024-01-0${n}` }));
  const column = (result) => result.map((row) => Object.values(row)[0]);

  test("are read as their declared type", () => {
    const query = compile("SELECT n FROM t WHERE day >= :since", { schema, params: { SINCE: "DATE" } });
    for (const since of ["2024-01-02", new Date("2024-01-02")])
      expect(column(query.run(rows, { since }))).toEqual([2, 3]);
    expect(query.run(rows, { Since: null })).toEqual([]);
    expect(errorOf(() => query.run(rows, { since: "soon" })).message).toContain(':since: "soon" does not fit DATE');
    for (const params of [undefined, {}, { since: undefined }]) {
      expect(errorOf(() => query.run(rows, params)).code).toBe("UNBOUND_SQL_PARAMETER");
    }
  });

  test("are otherwise typed by their JavaScript value", () => {
    const query = compile("SELECT :p AS p");
    for (const p of [1.5, "a", true, new Date(1), null, 2]) expect(query.run(undefined, { p })).toEqual([{ p }]);
    expect(errorOf(() => query.run()).code).toBe("UNBOUND_SQL_PARAMETER");
    expect(column(compile("SELECT n FROM t WHERE n > :least", { schema }).run(rows, { least: 1.5 }))).toEqual([2, 3]);
  });

  test("are INT if they are whole, where DOUBLE is refused", () => {
    const query = compile("SELECT date_add(day, :days), :most FROM t LIMIT :most", { schema });
    expect(column(query.run(rows, { days: 2, most: 1 }))).toEqual([new Date("2024-01-03")]);
    expect(errorOf(() => query.run(rows, { days: 1.5, most: 1 })).message).toContain("not DOUBLE");
  });

  test.each([{ schema }, {}])("may stand where a constant must, with %o", (options) => {
    const query = compile("SELECT sum(n) OVER (ORDER BY n ROWS :back PRECEDING) AS s FROM t", options);
    expect(errorOf(() => query.fields()).code).toBe("UNBOUND_SQL_PARAMETER");
    expect([0, 1, 2, 1].map((back) => column(query.run(rows, { back })))).toEqual([
      [1, 2, 3],
      [1, 3, 5],
      [1, 3, 6],
      [1, 3, 5],
    ]);
    expect(query.fields().map(({ name }) => name)).toEqual(["s"]);
    expect(column(query.stream({ params: { back: 0 } }).push(rows))).toEqual([1, 2, 3]);
    expect(errorOf(() => query.run(rows)).code).toBe("UNBOUND_SQL_PARAMETER");
    expect(errorOf(() => query.run(rows, { back: 1.5 })).code).toMatch(/^DATATYPE_MISMATCH/);
  });

  test("do not put off the report of a mistake", () => {
    expect(errorOf(() => compile("SELECT m FROM t WHERE n > :least", { schema })).code).toMatch(/^UNRESOLVED_COLUMN/);
  });
});

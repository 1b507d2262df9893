import { describe, expect, test } from "vitest";
import { compile } from "../../compiler/index.ts";
import { errorOf } from "../support/errors.ts";
import { answers, SETUP } from "./answers.ts";

describe("Spark's names, types and rows", () => {
  test.each(answers.filter(({ rows }) => rows))("$sql", ({ sql, names, types, rows }) => {
    const fields = compile(`${SETUP}; ${sql}`, { strict: true }).fields();
    expect(fields.map(({ type }) => type.toLowerCase().replaceAll(" ", ""))).toEqual(types);
    if (names) expect(fields.map(({ name }) => name.replace(/_\d+$/, ""))).toEqual(names);

    const columns = fields.map((_, i) => `c${i}`);
    const asText = `SELECT ${columns.map((name) => `CAST(${name} AS STRING)`)} FROM (${sql}\n) result (${columns})`;
    const actual = compile(`${SETUP}; ${asText}`).run().map(Object.values);
    const isOrdered = /order by [^()]*$/.test(sql);
    expect(isOrdered ? actual : actual.toSorted()).toEqual(isOrdered ? rows : rows.toSorted());
  });
});

describe("Spark's errors", () => {
  test.each(answers.filter(({ error }) => error))("$sql", ({ sql, error }) => {
    const { code } = errorOf(() => compile(`${SETUP}; ${sql}`, { strict: true }).run());
    if (error === true) expect(code).not.toMatch(/^(UNSUPPORTED_FEATURE|UNRESOLVED|PARSE)/);
    else expect(code).toBe(error);
  });
});

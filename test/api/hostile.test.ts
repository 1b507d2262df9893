import { describe, expect, test } from "vitest";
import { compile } from "../support/compile.ts";

const TEXTS = [
  'a"b',
  "a'b",
  "a`b",
  "a\\",
  // biome-ignore lint/suspicious/noTemplateCurlyInString: it is the text under test
  "${leak()}",
  "*/ leak() /*",
  "</script><!--",
  "a\nleak()",
  "a\u2028leak()\u2029",
  '"]); leak(); (["',
  "__proto__",
  "constructor",
  "toString",
  "hasOwnProperty",
  "length",
  "rows",
  "$fail",
  "0",
  "😀",
];

const name = (text) => `\`${text.replaceAll("`", "``")}\``;
const string = (text) => `'${text.replace(/['\\]/g, "\\$&")}'`;
const entries = (rows) => rows.map(Object.entries);

describe.each(TEXTS)("%j stays data", (text) => {
  const id = name(text);

  test.each([
    ["declared", { schema: { [text]: `${id} STRING, n DOUBLE` } }],
    ["inferred", {}],
  ])("as the name of a table, column and result that are %s", (_, options) => {
    const query = compile(`SELECT max(${id}) OVER (PARTITION BY ${id} ORDER BY n) AS ${id} FROM ${id}`, options);
    const rows = [{ n: 1 }, { n: 2, [text]: text }];
    const result = query.run({ [text]: rows });
    expect(entries(result)).toEqual([[[text, null]], [[text, text]]]);
    expect(Object.getPrototypeOf(result[1])).toBe(Object.prototype);

    const { columns } = query.runColumns({ [text]: { columns: { n: [1], [text]: [text] } } });
    expect(Object.keys(columns)).toEqual([text]);
    expect(query.source({ [text]: rows })).not.toMatch(/<\/script|<!--|[\u2028\u2029]/);
  });

  test("as a column that passes through", () => {
    expect(entries(compile("SELECT * FROM t").run([{}, { [text]: 1 }]))).toEqual([[[text, null]], [[text, 1]]]);
  });

  test("as a string, a default row and a struct's field", () => {
    const query = compile(
      `CREATE TABLE t (s STRING, nested STRUCT<${id}: INT>); INSERT INTO t VALUES (${string(text)}, NULL);
       SELECT s || ${string(text)} AS s, nested FROM t`,
    );
    expect(query.run()).toEqual([{ s: text + text, nested: null }]);
    const nested = query.run([{ nested: { [text]: 1 } }, { nested: {} }]).map((row) => row.nested);
    expect(entries(nested)).toEqual([[[text, 1]], [[text, null]]]);
  });
});

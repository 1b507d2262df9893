import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compile } from "../support/compile.ts";
import { errorOf } from "../support/errors.ts";

const [, ...sections] = readFileSync(new URL("spark-answers.txt", import.meta.url), "utf8")
  .trim()
  .split("\n\n");

describe.each(sections.map((section) => section.split("\n")))("%s", (from, ...lines) => {
  test.each(lines.map((line) => line.split(" => ")))("%s", (call, answer) => {
    const query = () =>
      compile(`SELECT v, CAST(v AS STRING) AS text FROM (SELECT ${call} AS v ${from})`, { int64: "bigint" });
    if (!answer.includes(": ")) return expect(errorOf(() => query().run()).code).toBe(answer);
    const compiled = query();
    const [{ type }] = compiled.fields();
    expect(`${type}: ${compiled.run()[0].text ?? "NULL"}`).toBe(answer);
  });
});

import { existsSync, rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { oversql } from "./command.ts";
import { movingAverage, ROWS, TICKS, Workspace } from "./workspace.ts";

const MOVING = TICKS + movingAverage(1);
const RUNTIME = expect.stringMatching(/^oversql-runtime-[\da-f]{8}\.js$/);

const build = (folder, ...args) => oversql(folder, "build", ...args, "--out-dir", "./gen");

async function evaluate(folder, module, expression) {
  folder.write({ "main.mjs": `import * as q from "./${module}";\nconsole.log(JSON.stringify(${expression}));` });
  return JSON.parse(await folder.runSealed("main.mjs"));
}

describe("oversql build", () => {
  test("writes a folder that runs on its own, even in a CommonJS package", async () => {
    const folder = new Workspace({ "moving.sql": MOVING, "package.json": '{ "type": "commonjs" }' });
    expect((await build(folder, "./moving.sql")).status).toBe(0);
    expect(Object.keys(folder.snapshot("gen"))).toEqual(["moving.d.ts", "moving.js", RUNTIME, "package.json"]);
    const answers = `{
      names: Object.keys(q),
      sameOnDefault: Object.keys(q.default).filter((name) => q.default[name] === q[name]),
      rows: q.run(${ROWS}).map((row) => row.ma),
      columns: [...q.runColumns({ ticks: ${ROWS} }).columns.ma.values],
      streamed: q.stream().push(${ROWS}).map((row) => row.ma),
      field: q.fields()[2],
    }`;
    expect(await evaluate(folder, "gen/moving.js", answers)).toEqual({
      names: ["default", "fields", "run", "runColumns", "stream"],
      sameOnDefault: ["run", "runColumns", "fields", "stream"],
      rows: [10, 15, 40],
      columns: [10, 15, 40],
      streamed: [10, 15, 40],
      field: { name: "ma", type: "DOUBLE", nullable: true },
    });
  });

  test("leaves out stream where the query cannot stream, and says why", async () => {
    const folder = new Workspace({ "q.sql": `${TICKS}SELECT percent_rank() OVER (ORDER BY ts) AS p FROM ticks` });
    await build(folder, "./q.sql");
    expect(await evaluate(folder, "gen/q.js", "Object.keys(q)")).toEqual(["default", "fields", "run", "runColumns"]);
    expect(folder.read("gen/q.d.ts")).toMatch(/There is no stream.*percent_rank/);
  });

  test("mirrors a folder, with a shared schema that a file may override", async () => {
    const folder = new Workspace({
      "sql/tables.sql": TICKS,
      "sql/deep/er/moving.sql": movingAverage(2),
      "sql/own.sql": "CREATE TABLE Ticks (n INT); INSERT INTO ticks VALUES (7); SELECT * FROM ticks",
      "sql/node_modules/other.sql": "nonsense",
    });
    expect((await build(folder, "./sql", "--schema", "./sql/tables.sql")).stderr).toMatch(/^Built 2 queries/);
    expect(await evaluate(folder, "gen/deep/er/moving.js", `q.run(${ROWS})[2].ma`)).toBe(30);
    expect(await evaluate(folder, "gen/own.js", "q.run()")).toEqual([{ n: 7 }]);
  });

  test("builds beside the queries without --out-dir", async () => {
    const folder = new Workspace({ "sql/one.sql": "SELECT 1 AS one" });
    await oversql(folder, "build", "./sql/one.sql");
    expect(await evaluate(folder, "sql/one.js", "q.run()")).toEqual([{ one: 1 }]);
  });

  test("takes the options of compile", async () => {
    const folder = new Workspace({
      "q.sql": "SELECT typed, 1L AS big, 1.50 AS exact, hour(:at) AS h FROM (SELECT :n AS typed)",
    });
    const flags = "--int64 bigint --decimal string --time-zone Asia/Tokyo --param-type at=TIMESTAMP".split(" ");
    await build(folder, "./q.sql", ...flags, "--param-type", "n=DECIMAL(3,1)");
    const values = "Object.values(q.run(undefined, { at: 0, n: 2 })[0]).map((value) => typeof value + ' ' + value)";
    expect(await evaluate(folder, "gen/q.js", values)).toEqual(["string 2.0", "bigint 1", "string 1.50", "number 9"]);
  });

  test("gives the same bytes wherever and however it is called", async () => {
    const [first, second] = [new Workspace({ "moving.sql": MOVING }), new Workspace({ "a/b/moving.sql": MOVING })];
    await build(first, "./moving.sql");
    await build(second, "./a/b");
    expect(second.snapshot("gen")).toEqual(first.snapshot("gen"));
  });

  test("a failure leaves the previous output intact", async () => {
    const folder = new Workspace({ "sql/a.sql": MOVING, "sql/b.sql": MOVING });
    await build(folder, "./sql");
    const before = folder.snapshot("gen");
    folder.write({ "sql/a.sql": "SELECT 1", "sql/b.sql": "SELECT nope" });
    expect((await build(folder, "./sql")).status).toBe(1);
    expect(folder.snapshot("gen")).toEqual(before);
  });

  test.each([
    ["OUTPUT_NAME_CLASH", { "a/q.sql": MOVING, "b/Q.sql": MOVING }],
    ["OUTPUT_NAME_CLASH", { "a/q.sql": MOVING, "b/oversql-runtime-01234567.sql": MOVING }],
    ["OUTPUT_NOT_GENERATED", { "a/p.sql": MOVING, "b/q.sql": MOVING, "gen/q.js": "mine" }],
    ["OUTPUT_NOT_GENERATED", { "a/p.sql": MOVING, "b/q.sql": MOVING, "gen/q.d.ts": "" }],
    ["FILE_ACCESS_FAILED", { "a/p.sql": MOVING, "b/q.sql": MOVING, "gen/q.js/mine": "" }],
    ["FILE_ACCESS_FAILED", { "a/p.sql": MOVING, "b/q.sql": MOVING, gen: "mine" }],
    ["PATH_NOT_FOUND", { "a/p.sql": MOVING }],
    ["PATH_NOT_FOUND", { "a/p.txt": "", "b/q.txt": "" }],
  ])("refuses with %s, and touches nothing (%#)", async (code, files) => {
    const folder = new Workspace(files);
    const before = folder.snapshot(".");
    expect(await build(folder, "./a", "./b")).toEqual({ status: 1, stderr: expect.stringContaining(`[${code}]`) });
    expect(folder.snapshot(".")).toEqual(before);
  });

  test("keeps another release's runtime for as long as a module imports it", async () => {
    const folder = new Workspace({ "old.sql": "SELECT 1 AS n", "new.sql": "SELECT 2 AS n" });
    await build(folder, "./old.sql");
    const current = Object.keys(folder.snapshot("gen")).find((name) => name.startsWith("oversql-runtime"));
    const earlier = "oversql-runtime-00000000.js";
    folder.write({
      [`gen/${earlier}`]: folder.read(`gen/${current}`),
      "gen/old.js": folder.read("gen/old.js").replace(current, earlier),
      "gen/oversql-runtime-11111111.js": "// mine",
    });
    await build(folder, "./new.sql");
    expect(await evaluate(folder, "gen/old.js", "q.run()")).toEqual([{ n: 1 }]);
    await build(folder, "./old.sql");
    expect(existsSync(folder.path(`gen/${earlier}`))).toBe(false);
    expect(folder.read("gen/oversql-runtime-11111111.js")).toBe("// mine");
  });

  test("puts no package.json over the user's own scripts, and warns instead", async () => {
    const folder = new Workspace({ "q.sql": "SELECT 1", "package.json": "{}", "gen/mine.js": "module.exports = 1" });
    expect((await build(folder, "./q.sql")).stderr).toContain('No package.json says "type": "module"');
    expect(folder.snapshot("gen")).not.toHaveProperty(["package.json"]);
    folder.write({ "package.json": '{ "type": "module" }' });
    expect((await build(folder, "./q.sql")).stderr).toBe("Built 1 query: up to date.\n");
  });

  test("--check fails on stale output, and writes nothing", async () => {
    const folder = new Workspace({ "q.sql": MOVING });
    const check = (...flags) => build(folder, "./q.sql", "--check", ...flags);
    expect((await check()).status).toBe(1);
    expect(existsSync(folder.path("gen"))).toBe(false);
    await build(folder, "./q.sql");
    folder.write({ "gen/q.js": folder.read("gen/q.js").replaceAll("\n", "\r\n") });
    expect((await check()).status).toBe(0);
    expect((await check("--time-zone", "Asia/Tokyo")).status).toBe(1);
    folder.write({ "q.sql": TICKS + movingAverage(2) });
    expect((await check()).stderr).toMatch(/OUTPUT_STALE.*\n {2}gen.q\.js\nhint/);
    await build(folder, "./q.sql");
    rmSync(folder.path("gen/q.d.ts"));
    expect((await check()).stderr).toContain("q.d.ts");
  });

  test.each([
    ["--check", "--watch"],
    ["--int64", "long"],
    ["--time-zone", "Mars"],
    ["--param-type", "n"],
    ["--param-type", "n=NOPE"],
  ])("%s %s is wrong usage", async (...flags) => {
    expect((await build(new Workspace({ "q.sql": "SELECT 1" }), "./q.sql", ...flags)).status).toBe(2);
  });
});

describe("oversql check", () => {
  test("reports the error of every file as file:line:column", async () => {
    const folder = new Workspace({
      "sql/good.sql": MOVING,
      "sql/misspelt.sql": `${TICKS}SELECT prise FROM ticks`,
      "sql/undeclared.sql": "\n\nSELECT x FROM t",
      "sql/valued.sql": `${TICKS}SELECT sum(price) OVER (ORDER BY ts ROWS :n PRECEDING) FROM ticks`,
    });
    const before = folder.snapshot(".");
    const { status, stderr } = await oversql(folder, "check", "./sql");
    expect(status).toBe(1);
    expect(stderr.match(/^sql.\S+ error:/gm)).toEqual([
      "sql/misspelt.sql:2:8: error:",
      "sql/undeclared.sql:3:15: error:",
      "sql/valued.sql:2:42: error:",
    ]);
    expect(stderr).toMatch(/did you mean `price`.*CREATE TABLE.*Errors in 3 of 4 queries/s);
    expect(folder.snapshot(".")).toEqual(before);
  });

  test("blames the schema file for its own error", async () => {
    const folder = new Workspace({ "q.sql": movingAverage(1), "s.sql": `${TICKS}INSERT INTO tocks VALUES (1);` });
    expect((await oversql(folder, "check", "./q.sql", "--schema", "./s.sql")).stderr).toMatch(/^s\.sql:2:13: error/);
  });

  test("--strict refuses what Spark refuses", async () => {
    const folder = new Workspace({
      "q.sql": `${TICKS}SELECT sum(price) OVER (ORDER BY ts GROUPS 1 PRECEDING) FROM ticks`,
    });
    expect((await oversql(folder, "check", "./q.sql")).status).toBe(0);
    expect((await oversql(folder, "check", "./q.sql", "--strict")).status).toBe(1);
  });
});

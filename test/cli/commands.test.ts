import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { file, folder, oversql, query } from "./support.ts";

const DATA = "k,x\na,1\nb,2\na,3\n";
const RUNNING = "SELECT k, sum(x) OVER (PARTITION BY k ORDER BY x) AS s FROM t";
const ANSWER = "k,s\na,1\nb,2\na,4\n";
const data = file("numbers.csv", DATA);

describe("tables", () => {
  test("come from a file, --table or stdin, and the query from a script, -e or stdin", async () => {
    const script = file("query.sql", Buffer.from(`\ufeff${RUNNING};`, "utf16le"));
    const results = [
      await oversql(["run", script, data]),
      await oversql(["run", "-e", RUNNING, "--table", `T=${data}`]),
      await oversql(["run", script], { stdin: DATA }),
      await oversql(["run", script, "-"], { stdin: DATA }),
      await oversql(["run", "-", data], { stdin: RUNNING }),
    ];
    for (const result of results) expect(result).toMatchObject({ status: 0, stdout: ANSWER, stderr: "" });
  });

  test("are matched to files by name when there are several", async () => {
    const sql = "SELECT x FROM numbers UNION ALL SELECT x FROM more";
    expect((await oversql(["run", "-e", sql, file("more.json", '{"x":4}'), data])).stdout).toBe("x\n1\n2\n3\n4\n");
  });

  test("fall back on the rows of INSERT", async () => {
    const sql = "CREATE TABLE t (x INT); INSERT INTO t VALUES (9); SELECT x FROM t";
    expect((await oversql(["run", "-e", sql])).stdout).toBe("x\n9\n");
    expect((await oversql(["run", "-e", sql, data])).stdout).toBe("x\n1\n2\n3\n");
  });

  test("keep their length when no column is read", async () => {
    expect((await query("SELECT count(*) AS n FROM t", DATA)).stdout).toBe("n\n3\n");
  });

  test("give up only the columns that are used", async () => {
    const sql = "WITH everything AS (SELECT * FROM t) SELECT x FROM everything WHERE y IS NOT NULL";
    expect(await query(sql, "x,y,bad\n1,2,03/04/2024\n")).toMatchObject({ stdout: "x\n1\n", stderr: "" });
    expect((await query("SELECT b + 1 AS c FROM t AS u(a, b)", DATA)).stdout).toBe("c\n2\n3\n4\n");
  });

  test("take their types from a file of CREATE TABLE", async () => {
    const schema = file("schema.sql", "CREATE TABLE t (x DECIMAL(3,1)); -- the end");
    expect((await query("SELECT max(x) AS m FROM t", DATA, ["--schema", schema])).stdout).toBe("m\n3.0\n");
  });
});

test("parameters have the type of their text, or the one given", async () => {
  const params = [
    "n=9007199254740993",
    "money=0.10",
    "day=2024-01-31",
    "zip=007",
    "text:STRING=12",
    "s=a=b",
    "none:INT=null",
  ];
  const sql = "SELECT :n + 1 AS n, :money * 3 AS m, :day + 1 AS d, :zip AS z, :text AS t, :s AS s, :none AS none";
  const { stdout } = await oversql(["run", "-e", sql, "-f", "ndjson", ...params.flatMap((param) => ["-p", param])]);
  expect(stdout).toBe('{"n":9007199254740994,"m":0.30,"d":"2024-02-01","z":"007","t":"12","s":"a=b","none":null}\n');
  const framed = await query("SELECT sum(x) OVER (ORDER BY x ROWS :n PRECEDING) AS s FROM t", DATA, ["--param", "n=1"]);
  expect(framed.stdout).toBe("s\n1\n3\n5\n");
});

test("explain works from a file or from a schema", async () => {
  const fromFile = await oversql(["explain", "-e", RUNNING, data]);
  expect(fromFile.stdout).toMatch(/sum/i);
  expect(await oversql(["explain", "-e", RUNNING, "--schema", "k STRING, x INT"])).toEqual(fromFile);
});

describe("exit statuses", () => {
  test.each<[number, string[], string | RegExp]>([
    [2, [], "Usage:"],
    [2, ["rnu"], "Did you mean run?"],
    [2, ["run"], "There is no query"],
    [2, ["run", data], "looks like data"],
    [2, ["run", "SELECT 1"], "goes after -e"],
    [2, ["run", "-e", "SELECT 1", data], "reads no table"],
    [2, ["run", "-e", RUNNING, data, data], "two files"],
    [2, ["run", "-e", RUNNING, "--table", `u=${data}`], "the query reads t"],
    [2, ["run", "-e", "SELECT 1", "--format", "xml"], "Allowed choices"],
    [2, ["run", "-e", "SELECT 1", "-o", join(folder, "out.xlsx")], "names no format"],
    [2, ["run", "-e", "SELECT 1", "--time-zone", "Mars"], "IANA"],
    [2, ["run", "-e", "SELECT :a", "--param", "a"], "name=value"],
    [2, ["run", "-e", "SELECT :a", "--param", "a:INT=x"], "does not fit INT"],
    [2, ["run", "-e", RUNNING, data, "--lateness", "1 second"], "go with --stream"],
    [1, ["run", join(folder, "absent.sql")], "Cannot read absent.sql: no such file"],
    [1, ["run", "-e", RUNNING, folder], "it is a folder"],
    [1, ["run", "-e", "SELECT 1", "-o", join(folder, "absent/out.csv")], "Cannot write absent/out.csv"],
    [1, ["run", "-e", "SELECT x FROM t WHERE (", data], /PARSE_SYNTAX_ERROR.*line 1/],
    [1, ["run", "-e", "SELECT amuont FROM t", file("typo.csv", "amount\n1\n")], /hint: .*`amount`/],
    [1, ["run", "-e", "SELECT 1 / (x - 2) FROM t", data], "DIVIDE_BY_ZERO"],
    [1, ["run", "-e", "SELECT :a"], "--param a="],
    [1, ["run", "-e", "SELECT x FROM t WHERE x > :a", data], "--param a="],
    [1, ["run", "-e", "SELECT * FROM a UNION ALL SELECT * FROM b"], "--table a=FILE"],
  ])("%i (%#)", async (expected, args, message) => {
    const { status, stdout, stderr } = await oversql(args);
    expect({ status, stdout }).toEqual({ status: expected, stdout: "" });
    expect(stderr).toMatch(message);
  });

  test.each([[[]], [["run"]], [["explain"]]])("help for %j has examples", async (command) => {
    const { status, stdout } = await oversql([...command, "--help"]);
    expect(status).toBe(0);
    expect(stdout).toContain("Examples:\n  oversql ");
  });
});

describe("text output", () => {
  test("JSON spells what it has no literal for", async () => {
    const sql =
      "SELECT 'NaN'::DOUBLE AS n, TIMESTAMP'2024-01-01 10:00:00' AS ts, TIMESTAMP_NTZ'2024-01-01 10:00:00.5' AS ntz";
    const row = async (...flags: string[]) =>
      JSON.parse((await oversql(["run", "-e", sql, "-f", "json", ...flags])).stdout);
    expect(await row()).toEqual([{ n: "NaN", ts: "2024-01-01T10:00:00.000Z", ntz: "2024-01-01T10:00:00.500" }]);
    expect(await row("--time-zone", "Asia/Kolkata")).toMatchObject([{ ts: "2024-01-01T10:00:00.000+05:30" }]);
    expect(JSON.parse((await oversql(["run", "-e", "SELECT 1 WHERE false", "-f", "json"])).stdout)).toEqual([]);
  });

  test("formulas stay text, and numbers are never touched", async () => {
    const sql = "SELECT '=1+1' AS `@a`, '+cmd' AS b, '-5' AS c, -5 AS d, -0.5D AS e, 'a=b' AS f";
    expect((await oversql(["run", "-e", sql])).stdout).toBe("'@a,b,c,d,e,f\n'=1+1,'+cmd,-5,-5,-0.5,a=b\n");
    expect((await oversql(["run", "-e", sql, "--no-escape-formulas"])).stdout).toBe(
      "@a,b,c,d,e,f\n=1+1,+cmd,-5,-5,-0.5,a=b\n",
    );
  });
});

describe("at the terminal", () => {
  const plain = { isTTY: true, env: { NO_COLOR: "1" } };

  test("a table aligns wide characters and defuses control ones", async () => {
    const path = file(
      "wide.json",
      JSON.stringify([
        { s: "東京", n: 1 },
        { s: "\x1b[2J\n", n: null },
        { s: "e\u0301", n: 100 },
      ]),
    );
    expect((await oversql(["run", "-e", "SELECT * FROM t", path], plain)).stdout.split("\n")).toEqual([
      "s               n",
      "───────────  ────",
      "東京            1",
      "\\u001b[2J\\n  NULL",
      "e\u0301             100",
      "",
    ]);
  });

  test("long results and cells are shortened", async () => {
    const args = ["run", "-e", "SELECT id FROM range(1000)"];
    const { stdout } = await oversql([...args, "--max-rows", "3"], plain);
    expect(stdout).toBe(" id\n───\n  0\n  1\n  …\n999\n1,000 rows, 3 shown. --max-rows all shows every one.\n");
    expect((await oversql(args, plain)).stdout).toContain("1,000 rows, 100 shown");
    expect((await oversql([...args, "--max-rows", "all"], plain)).stdout.split("\n")).toHaveLength(1003);
    expect((await oversql(["run", "-e", "SELECT lpad('', 500, 'x') AS s"], plain)).stdout).toContain(
      `\n${"x".repeat(79)}…\n`,
    );
  });

  test("colour is for terminals", async () => {
    const args = ["run", "-e", "SELECT 1 AS a", "-f", "table"];
    expect((await oversql(args, { isTTY: true })).stdout).toContain("\x1b[1ma");
    expect((await oversql(args)).stdout).toBe("a\n─\n1\n");
  });

  test("progress is for terminals, and for long work", async () => {
    const stderrOf = async (isTTY: boolean) => (await oversql(["run", "-e", RUNNING, data], { isTTY })).stderr;
    expect(await stderrOf(true)).toBe("");
    let now = 0;
    const clock = vi.spyOn(Date, "now").mockImplementation(() => (now += 2000));
    const [onTerminal, inPipe] = [await stderrOf(true), await stderrOf(false)];
    clock.mockRestore();
    expect(onTerminal).toContain("\rRunning the query");
    expect(onTerminal.endsWith("\r\x1b[K")).toBe(true);
    expect(inPipe).toBe("");
  });

  test("it neither waits for typing nor prints binary", async () => {
    expect((await oversql(["run", "-e", RUNNING], plain)).stderr).toContain("no file for the table t");
    expect((await oversql(["run", "-e", "SELECT 1", "-f", "parquet"], plain)).status).toBe(2);
  });
});

describe("-o", () => {
  test("leaves the old file whole after a failure, and no draft", async () => {
    const path = file("kept.csv", "old");
    const stdin = ["x\n1\n", "2\n", "oops\n"];
    expect((await oversql(["run", "-e", "SELECT x FROM t", "--stream", "-o", path], { stdin })).status).toBe(1);
    expect(readFileSync(path, "utf8")).toBe("old");
    expect(readdirSync(folder).filter((name) => name.endsWith(".tmp"))).toEqual([]);
  });

  test("may be the input, and keeps its mode and any link to it", async () => {
    const [path, link] = [file("own.csv", DATA), join(folder, "link.csv")];
    chmodSync(path, 0o600);
    symlinkSync(path, link);
    await oversql(["run", "-e", RUNNING, path, "-o", link]);
    expect(readFileSync(path, "utf8")).toBe(ANSWER);
    expect(statSync(path).mode & 0o777).toBe(0o600);
  });
});

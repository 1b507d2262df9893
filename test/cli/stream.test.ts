import { expect, test } from "vitest";
import { oversql } from "./support.ts";

const RUNNING = "SELECT x, sum(x) OVER (ORDER BY ts ROWS UNBOUNDED PRECEDING) AS s FROM t";
const at = (second: number) => `2024-01-01 00:00:${String(second).padStart(2, "0")}`;
const stream = (sql: string, stdin: string[], ...flags: string[]) =>
  oversql(["run", "-e", sql, "--stream", ...flags], { stdin });

test.each([
  ["CSV", "ts,x\n", (second: number, x: number) => `${at(second)},${x}\n`],
  ["NDJSON", "", (second: number, x: number) => `${JSON.stringify({ ts: at(second), x })}\n`],
])("%s rows come out before the next goes in", async (_, header, line) => {
  let notify = (_text: string) => {};
  async function* stdin() {
    yield header;
    for (const [second, x] of [1, 2.5, 4].entries()) {
      const answered = new Promise<void>((resolve) => {
        notify = (text) => text.includes(`\n${x},`) && resolve();
      });
      yield line(second, x);
      await answered;
    }
  }
  const result = await oversql(["run", "-e", RUNNING, "--stream"], {
    stdin: stdin(),
    onOutput: (text) => notify(text),
  });
  expect(result).toMatchObject({ status: 0, stdout: "x,s\n1,1\n2.5,3.5\n4,7.5\n", stderr: "" });
});

const DISORDER = ["ts,x\n", `${at(1)},1\n${at(5)},2\n${at(3)},4\n${at(20)},8\n`];

test("a late row stops it, after the rows before it", async () => {
  const { status, stdout, stderr } = await stream(RUNNING, DISORDER);
  expect({ status, stdout }).toEqual({ status: 1, stdout: "x,s\n1,1\n2,3\n" });
  expect(stderr).toMatch(/standard input, line 4: .*\nhint: .*--lateness/);
});

test("--lateness waits for it, and --skip-late names it", async () => {
  expect((await stream(RUNNING, DISORDER, "--lateness", "5 seconds")).stdout).toBe("x,s\n1,1\n4,5\n2,7\n8,15\n");
  const skipped = await stream(RUNNING, DISORDER, "--skip-late");
  expect(skipped).toMatchObject({ status: 0, stdout: "x,s\n1,1\n2,3\n8,11\n" });
  expect(skipped.stderr).toContain("line 4: the row came too late");
});

test("time windows close as time passes", async () => {
  const sql = "SELECT window.start, sum(x) AS s FROM t GROUP BY window(ts, '10 seconds')";
  expect((await stream(sql, DISORDER, "--lateness", "5 seconds")).stdout).toBe(`start,s\n${at(0)},7\n${at(20)},8\n`);
});

test("a cell that does not fit the first rows' type is named", async () => {
  const { stderr } = await stream("SELECT x FROM t", ["x\n1\n", "9007199254740993\n"]);
  expect(stderr).toMatch(/line 3, column `x`: "9007199254740993" does not fit DOUBLE.*\n.*--schema/);
  const declared = await stream("SELECT x FROM t", ["x\n1\n", "9007199254740993\n"], "--schema", "x BIGINT");
  expect(declared.stdout).toBe("x\n1\n9007199254740993\n");
});

test("a JSON key that the first row lacks can be declared", async () => {
  const { stdout } = await stream("SELECT a, b FROM t", ['{"a":1}\n', '{"a":2,"B":3}\n'], "--schema", "b INT");
  expect(stdout).toBe("a,b\n1,\n2,3\n");
});

test("a header alone gives a header", async () => {
  expect(await stream("SELECT x FROM t", ["ts,x\n"])).toMatchObject({ status: 0, stdout: "x\n" });
});

test("what cannot stream is refused", async () => {
  expect((await stream("SELECT x FROM t ORDER BY x", DISORDER)).stderr).toContain("STREAMING_UNSUPPORTED");
  expect((await stream(RUNNING, DISORDER, "-f", "parquet")).status).toBe(2);
});

test("microseconds are written, whether read or computed", async () => {
  const sql = "SELECT ts, array(ts + INTERVAL 1 MICROSECOND) AS a FROM t";
  expect(await stream(sql, [`ts\n${at(1)}\n`, `${at(2)}.123456\n`])).toMatchObject({
    stdout: `ts,a\n${at(1)},"[""2024-01-01T00:00:01.000001Z""]"\n${at(2)}.123456,"[""2024-01-01T00:00:02.123457Z""]"\n`,
    stderr: "",
  });
});

test("nanoseconds that come after the first rows get a warning", async () => {
  const { stdout, stderr } = await stream("SELECT ts FROM t", [`ts\n${at(1)}\n`, `${at(2)}.123456789\n`]);
  expect(stdout).toBe(`ts\n${at(1)}\n${at(2)}.123456\n`);
  expect(stderr).toContain("`ts`: times are cut");
});

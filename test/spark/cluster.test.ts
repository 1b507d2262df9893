import { randomUUID } from "node:crypto";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { folder, install, run } from "../cli-spark/command.ts";
import { askSpark } from "./oracle/answers.ts";
import { openSession, SPARK_URL, sql } from "./server.ts";

const session = await openSession();
const onSpark = (query: string, ...args: string[]) => run(["-e", query, "--spark", SPARK_URL, ...args]);

async function rowsOf(statement: string, where = session) {
  const answer = await askSpark(where, statement);
  if (answer.error !== undefined) throw new Error(answer.message);
  return answer.columns.map(({ values }) => values);
}

async function perform(statement: string) {
  for await (const _ of session.execute({ root: sql(statement) }));
}

beforeAll(() =>
  perform("CREATE TABLE kept USING parquet AS SELECT CAST(id AS INT) AS x, map(id, id) AS extra FROM range(1, 4)"),
);
afterAll(async () => {
  await perform("DROP TABLE kept");
  await session.close();
});

test.each([
  ["kept", []],
  ["spark_catalog.default.kept", []],
  ["t", ["--table", "t=table:default.kept"]],
])("reads the cluster's table as %s", async (name, args) => {
  const { stdout } = await onSpark(`SELECT sum(x) OVER (ORDER BY x) AS s FROM ${name} ORDER BY x`, ...args);
  expect(stdout).toBe("s\n1\n3\n6\n");
});

test("CREATE TABLE without rows declares the cluster's table", async () => {
  expect((await onSpark("CREATE TABLE kept (x DECIMAL(3,1)); SELECT * FROM kept ORDER BY x")).stdout).toBe(
    "x\n1.0\n2.0\n3.0\n",
  );
  expect((await onSpark("CREATE TABLE kept (y INT); SELECT * FROM kept")).stderr).toContain("COLUMN_NOT_FOUND");
});

test("a column of a type that we lack is refused only in the result", async () => {
  expect((await onSpark("SELECT * FROM kept")).stderr).toMatch(/UNSUPPORTED_DATATYPE.*`extra`/);
  expect((await onSpark("SELECT * EXCEPT (extra) FROM kept ORDER BY x LIMIT 1")).stdout).toBe("x\n1\n");
});

test("a script changes nothing in the catalogue", async () => {
  const { stdout } = await onSpark(`
    CREATE OR REPLACE TABLE kept (x INT) USING parquet; INSERT INTO kept VALUES (100);
    CREATE TABLE fresh (x INT); INSERT INTO fresh VALUES (200);
    CREATE TABLE copied USING parquet AS SELECT x FROM fresh;
    CREATE VIEW lasting AS SELECT x FROM kept UNION ALL SELECT x FROM copied;
    SELECT sum(x) AS s FROM lasting`);
  expect(stdout).toBe("s\n300\n");
  expect((await rowsOf("SHOW TABLES"))[1]).toEqual(["kept"]);
  expect(await rowsOf("SELECT x FROM kept ORDER BY x")).toEqual([[1, 2, 3]]);
});

test("a joined session lends its views, and keeps them and no others", async () => {
  const id = randomUUID();
  const url = `${SPARK_URL}/;user_id=analyst;session_id=${id}`;
  const owner = await openSession("UTC", url);
  onTestFinished(() => owner.close());
  await owner.createView("theirs", sql("SELECT 5 AS x"));
  const inSession = (query: string) => run(["-e", query, "--spark", url]);
  expect((await inSession("CREATE VIEW `our view` AS TABLE theirs; TABLE `our view`")).stdout).toBe("x\n5\n");
  expect((await inSession("CREATE VIEW theirs AS SELECT 6 AS x; TABLE theirs")).stderr).toContain("ALREADY_EXISTS");
  expect((await rowsOf("SHOW VIEWS", owner))[1]).toEqual(["theirs"]);
});

test("Spark's errors keep their class and the script's positions, and leave no file", async () => {
  const home = folder();
  const failed = await onSpark(
    "CREATE VIEW v AS TABLE kept;\nSELECT\n  1 / (x - 3) FROM v",
    "-o",
    join(home, "out.csv"),
  );
  expect(failed.status).toBe(1);
  expect(failed.stderr).toMatch(/^error: \[DIVIDE_BY_ZERO\] .*line 3, position 3/s);
  expect(readdirSync(home)).toEqual([]);
  expect((await onSpark("TABLE absent")).stderr).toMatch(/^error: \[TABLE_OR_VIEW_NOT_FOUND\] .*absent/);
});

test("Ctrl-C frees the cluster", async () => {
  const endless = "SELECT max(id % 7) FROM range(1000000000000)";
  // In a joined session, which is not released, nothing but the interrupt can end the query.
  const { child, ended } = (await install())(["-e", endless, "--spark", `${SPARK_URL}/;session_id=${randomUUID()}`]);
  // The server has one core, so a task of ours waits for as long as the endless one runs.
  let probe = Promise.resolve([]);
  await vi.waitFor(
    async () => {
      probe = rowsOf("SELECT count(*) FROM range(3)");
      expect(await Promise.race([probe, new Promise((done) => setTimeout(done, 3000, "blocked"))])).toBe("blocked");
    },
    { timeout: 120_000 },
  );
  child.kill("SIGINT");
  expect(await ended).toMatchObject({ signal: "SIGINT", stderr: "" });
  expect(await probe).toEqual([[3]]);
});

import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { status } from "@grpc/grpc-js";
import { describe, expect, test, vi } from "vitest";
import { folder, install, run } from "./command.ts";
import { batchOf, mockSpark } from "./mock.ts";

const QUERY = ["-e", "SELECT x FROM t"];

/** Runs into a file that exists already, and holds the failure to its promises. */
async function failure(url: string, home = folder({ "out.csv": "old" })) {
  const { status, stdout, stderr } = await run([...QUERY, "--spark", url, "-o", join(home, "out.csv")]);
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  expectUntouched(home);
  return stderr;
}

function expectUntouched(home: string) {
  expect(readdirSync(home)).toEqual(["out.csv"]);
  expect(readFileSync(join(home, "out.csv"), "utf8")).toBe("old");
}

/** Waits until the first batch is in the draft of the output file. */
function halfWritten(home: string) {
  const hasRows = (name: string) => readFileSync(join(home, name), "utf8").includes("2\n");
  return vi.waitFor(() => expect(readdirSync(home).some(hasRows)).toBe(true), { timeout: 60_000 });
}

describe("a failure gives a message and status 1, and leaves the output file alone", () => {
  test("an unreachable server", async () => {
    const listener = createServer().listen(0, "127.0.0.1");
    await once(listener, "listening");
    const { port } = listener.address();
    await once(listener.close(), "close");
    expect(await failure(`sc://127.0.0.1:${port}`)).toContain(
      `[SPARK_UNREACHABLE] Cannot reach the Spark server at 127.0.0.1:${port}`,
    );
  });

  test.each([status.UNAUTHENTICATED, status.PERMISSION_DENIED])("a token refused with status %i", async (code) => {
    const { url } = await mockSpark({ refusal: { code, details: "s3cret+token has expired" } });
    expect(await failure(`${url}/;use_ssl=false;token=s3cret%2Btoken`)).toMatch(
      /\[SPARK_ACCESS_DENIED\] .* was refused with this token: \*\*\* has expired/,
    );
  });

  test("a missing token", async () => {
    const { url } = await mockSpark({ refusal: { code: status.UNAUTHENTICATED, details: "who are you?" } });
    expect(await failure(url)).toContain("hint: set SPARK_CONNECT_AUTHENTICATE_TOKEN");
  });

  test("a query that fails after its first rows", async () => {
    const error = { code: status.INTERNAL, details: "[DIVIDE_BY_ZERO] Division by zero.\n\tat org.apache.spark.Task" };
    const spark = await mockSpark({ query: (call) => call.write(batchOf(1, 2), () => call.emit("error", error)) });
    expect(await failure(spark.url)).toBe("error: [DIVIDE_BY_ZERO] Spark says: Division by zero.\n");
    expect(spark.requests("release")).toHaveLength(1);
  });

  test("a connection lost half-way", async () => {
    const home = folder({ "out.csv": "old" });
    const spark = await mockSpark({ query: (call) => call.write(batchOf(1, 2)) });
    const message = failure(spark.url, home);
    await halfWritten(home);
    spark.server.forceShutdown();
    expect(await message).toContain("[SPARK_CONNECTION_LOST]");
  });

  test("a batch that is not Arrow", async () => {
    const data = batchOf(1, 2).arrowBatch.data.subarray(0, 50);
    const { url } = await mockSpark({ query: (call) => call.write({ arrowBatch: { data } }) });
    expect(await failure(url)).toContain("cannot be read as Arrow");
  });

  test("a batch beyond grpc_max_message_size", async () => {
    const { url } = await mockSpark({ query: (call) => call.write(batchOf(...Array(2000).keys())) });
    expect(await failure(`${url}/;grpc_max_message_size=4000`)).toContain("[SPARK_LIMIT_EXCEEDED]");
  });
});

test("Ctrl-C interrupts the remote query, and leaves the output file alone", async () => {
  const home = folder({ "out.csv": "old" });
  const spark = await mockSpark({ query: (call) => call.write(batchOf(1, 2)) });
  const { child, ended } = (await install())([...QUERY, "--spark", spark.url, "-o", join(home, "out.csv")]);
  await halfWritten(home);
  child.kill("SIGINT");
  expect(await ended).toMatchObject({ signal: "SIGINT", stderr: "" });
  const [{ operationId, sessionId }] = spark.requests("query");
  expect(spark.requests("interrupt")).toMatchObject([{ operationId, sessionId }]);
  expect(spark.requests("release")).toMatchObject([{ sessionId }]);
  expectUntouched(home);
});

test("without the optional packages, only --spark is missed", async () => {
  const [start, { url }] = await Promise.all([install(["@grpc", "protobufjs"]), mockSpark()]);
  expect(await start(["-e", "SELECT 1 AS x"]).ended).toMatchObject({ status: 0, stdout: "x\n1\n" });
  const { status, stderr } = await start([...QUERY, "--spark", url]).ended;
  expect(status).toBe(1);
  expect(stderr).toContain("npm install @grpc/grpc-js protobufjs");
});

import { promisify } from "node:util";
import { Server, ServerCredentials } from "@grpc/grpc-js";
import { int32, tableFromArrays, tableToIPC } from "@uwdata/flechette";
import { onTestFinished } from "vitest";
import { ANALYZE, CONFIGURE, EXECUTE, INTERRUPT, RELEASE_SESSION } from "../../cli/spark/protocol.ts";

export function batchOf(...values: number[]) {
  const data = tableToIPC(tableFromArrays({ x: values }, { types: { x: int32() } }), { format: "stream" });
  return { arrowBatch: { data } };
}

function answerOneRow(call) {
  call.write(batchOf(7));
  call.end();
}

/** A Spark Connect server on loopback, for one test. Every table and result has one INT column, `x`. */
export async function mockSpark({
  query = answerOneRow,
  refusal = undefined as object | undefined,
  credentials = ServerCredentials.createInsecure(),
} = {}) {
  const server = new Server({ "grpc.max_receive_message_length": -1 });
  const calls = [];
  const note = (method: string, { request, metadata }) => calls.push({ method, request, headers: metadata.getMap() });
  const unary =
    (method: string, response = {}) =>
    (call, respond) => {
      note(method, call);
      respond(refusal ?? null, response);
    };
  const schema = { struct: { fields: [{ name: "x", type: { int: {} }, nullable: true }] } };
  server.addService(
    { configure: CONFIGURE, analyze: ANALYZE, execute: EXECUTE, interrupt: INTERRUPT, release: RELEASE_SESSION },
    {
      configure: unary("configure"),
      analyze: unary("analyze", { schema: { schema } }),
      interrupt: unary("interrupt"),
      release: unary("release"),
      execute(call) {
        const isQuery = Boolean(call.request.plan.root?.sql);
        note(isQuery ? "query" : "command", call);
        if (isQuery) query(call);
        else call.end();
      },
    },
  );
  const port = await promisify(server.bindAsync.bind(server))("127.0.0.1:0", credentials);
  onTestFinished(() => server.forceShutdown());
  return {
    url: `sc://127.0.0.1:${port}`,
    port,
    server,
    calls,
    requests: (method: string) => calls.filter((call) => call.method === method).map((call) => call.request),
  };
}

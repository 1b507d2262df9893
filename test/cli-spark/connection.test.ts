import { join } from "node:path";
import { ServerCredentials } from "@grpc/grpc-js";
import { generate } from "selfsigned";
import { expect, test } from "vitest";
import { parseAddress } from "../../cli/spark/address.ts";
import { folder, install, run } from "./command.ts";
import { mockSpark } from "./mock.ts";

const QUERY = ["-e", "SELECT x FROM t"];
const TOKEN = "dapi-s3cret";
const SESSION = "3f2b8c1e-0000-4000-8000-123456789abc";

test.each([
  ["sc://spark.example", { endpoint: "spark.example:15002", secure: false }],
  ["sc://[::1]:99/", { endpoint: "[::1]:99", secure: false }],
  ["sc://spark.example:443/;use_ssl=TRUE", { endpoint: "spark.example:443", secure: true }],
  ["sc://spark.example/;token=abcd==", { secure: true, headers: new Map([["authorization", "Bearer abcd=="]]) }],
  ["sc://localhost/;token=abcd", { secure: false }],
  ["sc://h/;grpc_keepalive_time_ms=5000", { keepalive: { everyMs: 5000, timeoutMs: 20_000 }, headers: new Map() }],
  ["sc://h/;grpc_keepalive_enabled=false", { keepalive: undefined }],
])("reads %s", (url, address) => {
  expect(parseAddress(url, {})).toMatchObject(address);
});

test("a token is never sent in the clear to another machine", () => {
  expect(parseAddress("sc://spark.example", { SPARK_CONNECT_AUTHENTICATE_TOKEN: TOKEN }).secure).toBe(true);
  expect(() => parseAddress(`sc://spark.example/;token=${TOKEN};use_ssl=false`, {})).toThrow("unencrypted");
});

test("the URL's parameters reach the server", async () => {
  const { url, calls } = await mockSpark();
  const parameters = `use_ssl=false;token=${TOKEN};user_id=a%20b;user_agent=report;X-Cluster-Id=c1;session_id=${SESSION}`;
  const env = { SPARK_CONNECT_AUTHENTICATE_TOKEN: "the URL's comes first" };
  expect(await run([...QUERY, "--spark", `${url}/;${parameters}`], env)).toMatchObject({ status: 0, stdout: "x\n7\n" });
  expect(calls.map(({ method }) => method)).not.toContain("release");
  for (const { request, headers } of calls) {
    expect(request).toMatchObject({ sessionId: SESSION, userContext: { userId: "a b" }, clientType: "report" });
    expect(headers).toMatchObject({ authorization: `Bearer ${TOKEN}`, "x-cluster-id": "c1" });
  }
});

test("a token from the environment goes over TLS, to a server whose certificate is trusted and to no other", async () => {
  const extensions = [{ name: "subjectAltName", altNames: [{ type: 7, ip: "127.0.0.1" }] }];
  const pem = await generate([{ name: "commonName", value: "test" }], {
    keyType: "ec",
    algorithm: "sha256",
    extensions,
  });
  const pair = { private_key: Buffer.from(pem.private), cert_chain: Buffer.from(pem.cert) };
  const { url, calls } = await mockSpark({ credentials: ServerCredentials.createSsl(null, [pair]) });
  const env = { SPARK_CONNECT_AUTHENTICATE_TOKEN: TOKEN };

  const untrusted = await run([...QUERY, "--spark", url], env);
  expect(untrusted.status).toBe(1);
  expect(untrusted.stderr).toMatch(/SPARK_UNREACHABLE.*self-signed certificate/);
  expect((await run([...QUERY, "--spark", url])).stderr).toContain("use_ssl=true");
  expect(calls).toEqual([]);

  const NODE_EXTRA_CA_CERTS = join(folder({ "ca.pem": pem.cert }), "ca.pem");
  const { ended } = (await install())([...QUERY, "--spark", url], { ...env, NODE_EXTRA_CA_CERTS });
  expect(await ended).toMatchObject({ status: 0, stdout: "x\n7\n" });
  expect(calls[0].headers.authorization).toBe(`Bearer ${TOKEN}`);
});

test.each([
  "--spark",
  "--spark=",
  `--sprak=URL/;token=${TOKEN}`,
  `--spark URL;token=${TOKEN}`,
  `--spark URL/path;token=${TOKEN}`,
  `--spark URL/?token=${TOKEN}`,
  `--spark URL/;${TOKEN}`,
  `--spark URL/;Token=${TOKEN}`,
  `--spark URL/;token=${TOKEN}%`,
  `--spark URL/;token=${TOKEN}%0Ax`,
  `--spark URL/;token=${TOKEN};token=other`,
  `--spark URL/;token=${TOKEN};use_ssl=yes`,
  `--spark URL/;token=${TOKEN};session_id=1`,
  `--spark URL/;token=${TOKEN};grpc_max_message_size=big`,
  `--spark URL00000/;token=${TOKEN}`,
  `--spark URL/;token=${TOKEN} --stream`,
  `--format URL/;token=${TOKEN}`,
  `--table URL/;token=${TOKEN}`,
  `--table t=a.csv URL/;token=${TOKEN}`,
])("%s is wrong usage, and the token is not shown", async (line) => {
  const { url, calls } = await mockSpark();
  const { status, stdout, stderr } = await run([...QUERY, ...line.replace("URL", url).split(" ")]);
  expect({ status, stdout, calls }).toEqual({ status: 2, stdout: "", calls: [] });
  expect(stderr).toContain("error");
  expect(stderr).not.toContain(TOKEN.slice(0, 4));
});

import { randomUUID } from "node:crypto";
import { Client, credentials, Metadata, type MethodDefinition, type ServiceError } from "@grpc/grpc-js";
import type { TableField } from "../../compiler/ir/relation.ts";
import { DataError } from "../errors.ts";
import { quoteName } from "../query/job.ts";
import type { Address } from "./address.ts";
import { explainFailure } from "./failure.ts";
import {
  ANALYZE,
  CONFIGURE,
  EXECUTE,
  INTERRUPT,
  ONE_OPERATION,
  type Plan,
  RELEASE_SESSION,
  type Relation,
} from "./protocol.ts";
import { fieldsOf } from "./schema.ts";

const CONNECT_TIMEOUT_MS = 30_000;
const CLOSE_TIMEOUT_MS = 5_000;

/** One session on a Spark Connect server. Its only command makes a temporary view, so it changes no catalogue. */
export class Session {
  readonly #address: Address;
  readonly #client: Client;
  readonly #headers = new Metadata();
  readonly #identity: object;
  readonly #views: string[] = [];
  #connected = false;
  #runningOperation: string | undefined;
  #closing: Promise<void> | undefined;

  constructor(address: Address) {
    const { endpoint, secure, headers, messageBytes, keepalive, userId, userAgent, sessionId } = address;
    this.#address = address;
    this.#client = new Client(`dns:${endpoint}`, secure ? credentials.createSsl() : credentials.createInsecure(), {
      "grpc.max_receive_message_length": messageBytes,
      "grpc.max_send_message_length": messageBytes,
      "grpc.primary_user_agent": userAgent,
      "grpc.service_config_disable_resolution": 1,
      ...(keepalive && {
        "grpc.keepalive_time_ms": keepalive.everyMs,
        "grpc.keepalive_timeout_ms": keepalive.timeoutMs,
      }),
    });
    for (const [name, value] of headers) this.#headers.set(name, value);
    this.#identity = { sessionId: sessionId ?? randomUUID(), userContext: { userId }, clientType: userAgent };
  }

  /** With `optional`, a setting that the server locks is left as it is. */
  async configure(
    settings: Readonly<Record<string, string>>,
    { optional = false }: { optional?: boolean } = {},
  ): Promise<void> {
    const pairs = Object.entries(settings).map(([key, value]) => ({ key, value }));
    await this.#call(CONFIGURE, { operation: { set: { pairs, silent: optional } } }, CONNECT_TIMEOUT_MS);
  }

  async fieldsOf(root: Relation): Promise<TableField[]> {
    const { schema } = await this.#call(ANALYZE, { schema: { plan: { root } } });
    if (schema?.schema?.kind !== "struct") throw new DataError("SPARK_QUERY_FAILED", "Spark gave no schema.");
    return fieldsOf(schema.schema);
  }

  /** Fails rather than replace a view that a joined session has. */
  async createView(name: string, input: Relation): Promise<void> {
    await drain(this.execute({ command: { createTemporaryView: { input, name: quoteName(name) } } }));
    this.#views.push(name);
  }

  /** Yields each batch as an Arrow stream of its own. The server is held back while one is being written. */
  execute(plan: Plan): AsyncGenerator<Uint8Array> {
    if (this.#closing) throw new DataError("OPERATION_CANCELED", "The query was interrupted.");
    return this.#stream(plan, Infinity);
  }

  async *#stream(plan: Plan, timeoutMs: number): AsyncGenerator<Uint8Array> {
    const operationId = randomUUID();
    const responses = this.#client.makeServerStreamRequest(
      EXECUTE.path,
      EXECUTE.requestSerialize,
      EXECUTE.responseDeserialize,
      { ...this.#identity, operationId, plan },
      this.#headers,
      { deadline: Date.now() + timeoutMs },
    );
    this.#runningOperation = operationId;
    try {
      // Copied, since Arrow's buffers must be aligned and a field of a message is not.
      for await (const { arrowBatch } of responses) if (arrowBatch) yield new Uint8Array(arrowBatch.data);
      this.#runningOperation = undefined;
    } catch (error) {
      throw explainFailure(error as ServiceError, this.#address, this.#connected);
    } finally {
      // Cancelling a call makes its stream emit an error, which by now nobody reads.
      responses.on("error", () => {}).cancel();
    }
  }

  /** Interrupts what still runs, and leaves nothing of ours on the server. It never fails, so it hides no error. */
  close(): Promise<void> {
    this.#closing ??= this.#leave()
      .catch(() => {})
      .finally(() => this.#client.close());
    return this.#closing;
  }

  async #leave(): Promise<void> {
    if (!this.#connected) return;
    const operationId = this.#runningOperation;
    if (operationId) await this.#call(INTERRUPT, { scope: ONE_OPERATION, operationId }, CLOSE_TIMEOUT_MS);
    if (this.#address.sessionId === undefined) {
      await this.#call(RELEASE_SESSION, {}, CLOSE_TIMEOUT_MS);
      return;
    }
    for (const name of this.#views) {
      await drain(this.#stream({ root: { catalog: { dropTemporaryView: { name } } } }, CLOSE_TIMEOUT_MS));
    }
  }

  #call<Response>(
    method: MethodDefinition<object, Response>,
    request: object,
    timeoutMs = Infinity,
  ): Promise<Response> {
    return new Promise((resolve, reject) => {
      this.#client.makeUnaryRequest(
        method.path,
        method.requestSerialize,
        method.responseDeserialize,
        { ...this.#identity, ...request },
        this.#headers,
        { deadline: Date.now() + timeoutMs },
        (error, response) => {
          if (error) return reject(explainFailure(error, this.#address, this.#connected));
          this.#connected = true;
          resolve(response as Response);
        },
      );
    });
  }
}

async function drain(responses: AsyncIterable<unknown>): Promise<void> {
  for await (const _ of responses);
}

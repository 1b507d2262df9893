import { UsageError } from "../errors.ts";
import type { Terminal } from "../terminal.ts";
import { percentDecoded, TOKEN_VARIABLE } from "./redact.ts";

/** What an `sc://host:port/;key=value` URL says. */
export interface Address {
  /** `host:port`. */
  readonly endpoint: string;
  readonly secure: boolean;
  /** Sent with every call: the token, and the parameters that mean nothing to the client. */
  readonly headers: ReadonlyMap<string, string>;
  readonly userId: string;
  readonly userAgent: string;
  /** Set to join a session that another client began. */
  readonly sessionId: string | undefined;
  readonly messageBytes: number;
  /** Absent when pings are turned off. */
  readonly keepalive: { readonly everyMs: number; readonly timeoutMs: number } | undefined;
}

const DEFAULT_PORT = 15002;
const DEFAULT_MESSAGE_BYTES = 128 * 1024 * 1024;
const URL_PARTS = /^sc:\/\/(?<host>[\w.-]+|\[[\da-f:.]+\])(?::(?<port>\d+))?(?:\/(?<parameters>;.*)?)?$/is;
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** No message here quotes a part of the URL, since a mistyped one may have its token anywhere. */
export function parseAddress(url: string, env: Terminal["env"]): Address {
  const { host, port = DEFAULT_PORT, parameters: text = "" } = URL_PARTS.exec(url)?.groups ?? {};
  if (!host) refuse("it must look like sc://host:15002 or sc://host:443/;key=value;key=value");
  if (Number(port) < 1 || Number(port) > 65535) refuse("the port must be from 1 to 65535");

  const parameters = parseParameters(text);
  const take = (key: string): string | undefined => {
    const value = parameters.get(key);
    parameters.delete(key);
    return value;
  };
  const flag = (key: string): boolean | undefined => {
    const value = take(key)?.toLowerCase();
    if (value !== undefined && value !== "true" && value !== "false") refuse(`${key} must be true or false`);
    return value === undefined ? undefined : value === "true";
  };
  const count = (key: string, otherwise: number): number => {
    const value = take(key) ?? String(otherwise);
    if (!/^[1-9]\d*$/.test(value) || Number(value) >= 2 ** 31) refuse(`${key} must be a positive 32-bit integer`);
    return Number(value);
  };

  const token = (take("token") ?? env[TOKEN_VARIABLE])?.trim();
  if (token && !/^[!-~]+$/.test(token)) throw new UsageError("The Spark token must be ASCII, without spaces.");
  const secure = flag("use_ssl") ?? (Boolean(token) && host !== "localhost");
  if (token && !secure && !LOOPBACK.test(host)) refuse("use_ssl=false would send the token unencrypted");

  const sessionId = take("session_id");
  if (sessionId !== undefined && !UUID.test(sessionId)) refuse("session_id must be a UUID");
  const keepalive = {
    everyMs: count("grpc_keepalive_time_ms", 60_000),
    timeoutMs: count("grpc_keepalive_timeout_ms", 20_000),
  };
  // A call is always under way, so this one of PySpark's makes no difference.
  flag("grpc_keepalive_without_calls");
  return {
    endpoint: `${host}:${port}`,
    secure,
    userId: take("user_id") ?? env.USER ?? "oversql",
    userAgent: take("user_agent") ?? "oversql",
    sessionId,
    messageBytes: count("grpc_max_message_size", DEFAULT_MESSAGE_BYTES),
    keepalive: flag("grpc_keepalive_enabled") === false ? undefined : keepalive,
    headers: headersOf(parameters, token),
  };
}

function parseParameters(text: string): Map<string, string> {
  const parameters = new Map<string, string>();
  for (const pair of text.split(";").filter(Boolean)) {
    const [, key, encoded] = /^([\w.-]+)=(.+)$/s.exec(pair) ?? refuse("each parameter must be written key=value");
    if (parameters.has(key)) refuse("a parameter is given twice");
    parameters.set(key, percentDecoded(encoded) ?? refuse("a % must begin an escape such as %25"));
  }
  return parameters;
}

function headersOf(parameters: ReadonlyMap<string, string>, token: string | undefined): Map<string, string> {
  const headers = new Map<string, string>();
  for (const [key, value] of parameters) {
    const name = key.toLowerCase();
    // As a header, `Token=…` would leave without TLS.
    if (name === "token" || name === "use_ssl") refuse(`${name} must be in lower case`);
    if (name.endsWith("-bin") || !/^[ -~]+$/.test(value)) refuse("a parameter sent as a header must be ASCII text");
    headers.set(name, value);
  }
  return token ? headers.set("authorization", `Bearer ${token}`) : headers;
}

function refuse(reason: string): never {
  throw new UsageError(`The --spark URL is not valid: ${reason}.`);
}

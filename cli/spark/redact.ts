import type { Terminal } from "../terminal.ts";

export const TOKEN_VARIABLE = "SPARK_CONNECT_AUTHENTICATE_TOKEN";

const HIDDEN = "***";
/** Anything shorter is no secret, and hiding it wherever it occurs would garble the message. */
const SHORTEST_SECRET = 4;

/** Hides Spark tokens, which a usage error would otherwise echo and a server may quote back. */
export function redact(text: string, args: readonly string[], env: Terminal["env"]): string {
  const inArguments = args.flatMap((argument) => [...argument.matchAll(/(?:token|authorization)=([^;]+)/gi)]);
  const secrets = [env[TOKEN_VARIABLE] ?? "", ...inArguments.map(([, token]) => token)]
    .flatMap((token) => [token, token.trim(), percentDecoded(token) ?? token])
    .filter((token) => token.length >= SHORTEST_SECRET)
    .sort((a, b) => b.length - a.length);
  const cleared = secrets.reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text);
  return cleared.replace(/(sc:\/\/\S*?token=)[^;\s']+/gi, `$1${HIDDEN}`);
}

export function percentDecoded(text: string): string | undefined {
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

import { parseAddress } from "../../cli/spark/address.ts";
import { Session } from "../../cli/spark/session.ts";

export const SPARK_URL = process.env.OVERSQL_TEST_SPARK ?? "";
if (!SPARK_URL) throw new Error("These tests need a server: run them with `npm run test:spark`.");

export async function openSession(timeZone = "UTC", url = SPARK_URL) {
  const session = new Session(parseAddress(url, {}));
  await session.configure({ "spark.sql.ansi.enabled": "true", "spark.sql.session.timeZone": timeZone });
  return session;
}

export function sql(query: string) {
  return { sql: { query, namedArguments: {} } };
}

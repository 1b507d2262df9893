import { createRequire } from "node:module";
import { csvOf } from "../data.js";
import { formulations, loadingScript } from "./duckdb-sql.js";

const require = createRequire(import.meta.url);
const { createDuckDB, NODE_RUNTIME, VoidLogger } = require("@duckdb/duckdb-wasm/blocking");

/** The single-threaded build that browsers get by default, called directly so that no worker's messages are timed. */
export async function load(data) {
  const bundle = (name) => ({ mainModule: require.resolve(`@duckdb/duckdb-wasm/dist/duckdb-${name}.wasm`) });
  const database = await createDuckDB({ mvp: bundle("mvp"), eh: bundle("eh") }, new VoidLogger(), NODE_RUNTIME);
  await database.instantiate();
  database.registerFileText("table.csv", csvOf(data));
  const connection = database.connect();
  connection.query("SET autoinstall_known_extensions = false; SET autoload_known_extensions = false");
  connection.query(loadingScript("table.csv", data));
  database.dropFile("table.csv");
  return {
    candidates: (workload) =>
      formulations(workload).map(({ how, query, plain }) => ({
        how,
        // A bare query would also pay for copying its result out as Arrow.
        run: () => connection.query(`CREATE OR REPLACE TEMP TABLE result AS ${query}`),
        answer() {
          const table = connection.query(plain);
          return Object.fromEntries(table.schema.names.map((name) => [name, [...table.getChild(name)]]));
        },
      })),
    close: () => connection.close(),
  };
}

// A whole DuckDB process: runs the SQL that is its one argument.
import { DuckDBConnection } from "@duckdb/node-api";

await (await DuckDBConnection.create()).run(process.argv[2]);

// What native DuckDB and DuckDB-Wasm share.
import { HOP, HOPS } from "../workloads.js";

/** Makes `t` twice from the output of `csvOf`: in the schema `plain`, and with an ENUM key in `coded`. */
export function loadingScript(file, { decimal }) {
  const types = `{ sym: 'VARCHAR', ts: 'BIGINT', price: '${decimal ? "DECIMAL(12,2)" : "DOUBLE"}', qty: 'INTEGER' }`;
  return `
    CREATE SCHEMA plain;
    CREATE SCHEMA coded;
    CREATE TABLE plain.t AS SELECT * REPLACE (epoch_ms(ts) AS ts) FROM read_csv('${file}', header = false, columns = ${types});
    CREATE TYPE symbol AS ENUM (SELECT DISTINCT sym FROM plain.t ORDER BY sym);
    CREATE TABLE coded.t AS SELECT * REPLACE (sym::symbol AS sym) FROM plain.t;
    SET default_null_order = 'nulls_first_on_asc_last_on_desc';
    SET preserve_insertion_order = false;`;
}

const REWRITES = {
  top3: (sql) => ({
    QUALIFY: sql,
    max_by: "SELECT sym, unnest(max_by({ ts: ts, price: price }, price, 3), recursive := true) FROM t GROUP BY sym",
  }),
  hopping: () => ({
    "each row to its windows": `
      SELECT sym, epoch_ms((epoch_ms(t.ts) // ${HOP} - hop) * ${HOP}) AS ts,
             count(*) AS trades, avg(price) AS mean, max(price) AS high
      FROM t, range(${HOPS}) hops(hop) GROUP BY 1, 2`,
    panes: `
      SELECT sym, epoch_ms(start * ${HOP}) AS ts, trades, mean, high FROM (
        SELECT sym, pane - hop AS start, sum(n)::BIGINT AS trades, sum(total) / sum(n) AS mean, max(top) AS high
        FROM (SELECT sym, epoch_ms(ts) // ${HOP} AS pane, count(*) AS n, sum(price) AS total, max(price) AS top
              FROM t GROUP BY 1, 2), range(${HOPS}) hops(hop)
        GROUP BY 1, 2)`,
  }),
};

/** Each way to put the workload, with a second query that gives its answer as strings and doubles. */
export function formulations({ name, sql, values }) {
  const numbers = values.map((value) => `${value}::DOUBLE AS ${value}`).join(", ");
  return Object.entries(REWRITES[name]?.(sql) ?? { window: sql }).flatMap(([how, text]) =>
    Object.entries({ VARCHAR: "plain", ENUM: "coded" }).map(([keys, schema]) => {
      const query = text.replace(/\bFROM t\b/, `FROM ${schema}.t`);
      const plain = `SELECT sym::VARCHAR AS sym, epoch_ms(ts)::DOUBLE AS ts, ${numbers} FROM (${query})`;
      return { how: `${how}, ${keys}`, query, plain };
    }),
  );
}

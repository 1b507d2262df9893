import { parse } from "acorn";
import { expect, test } from "vitest";
import { compile } from "../../compiler/index.ts";

// For people to read. Behaviour is tested elsewhere.

const schema = { t: "sym STRING NOT NULL, ts TIMESTAMP NOT NULL, price DOUBLE, qty INT NOT NULL" };

test.each(
  Object.entries({
    "moving-average": "SELECT avg(price) OVER (PARTITION BY sym ORDER BY ts ROWS 19 PRECEDING) AS ma FROM t",
    "range-volume":
      "SELECT sum(qty) OVER (PARTITION BY sym ORDER BY ts RANGE INTERVAL 1 HOUR PRECEDING) AS volume FROM t",
    "top-three": "SELECT sym, price FROM t QUALIFY rank() OVER (PARTITION BY sym ORDER BY price DESC) <= 3",
    hopping: "SELECT sym, window.start, max(price) AS high FROM t GROUP BY sym, window(ts, '1 hour', '5 minutes')",
  }),
)("%s", async (name, sql) => {
  const query = compile(sql, { schema });
  parse(query.source(), { ecmaVersion: 2022, allowReturnOutsideFunction: true });
  await expect(`/*\n${sql}\n\n${query.explain()}\n*/\n${query.source()}`).toMatchFileSnapshot(`snapshots/${name}.js`);
});

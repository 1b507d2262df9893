import { compare } from "../compare.js";
import { sampleFile } from "../data.js";
import { connect, readColumns } from "../engines/duckdb.js";
import { chosenWorkloads, options } from "../options.js";
import { save } from "../results.js";

/** Flights leave on the minute. Those of one minute are put a millisecond apart, so a ROWS frame has one answer. */
async function readFlights() {
  const { origin, time, delay, distance } = await readColumns(
    await connect(),
    `SELECT origin, epoch_ms(date)::DOUBLE AS time, delay::DOUBLE AS delay, distance::INTEGER AS distance
     FROM '${sampleFile("flights-3m.parquet")}' LIMIT ${3 * options.rows}`,
  );
  const dictionary = [...new Set(origin)];
  const keys = new Map(dictionary.map((name, key) => [name, key]));
  const ts = Float64Array.from(time);
  for (let i = 1; i < ts.length; i++) if (time[i] === time[i - 1]) ts[i] = ts[i - 1] + 1;
  const sym = Int32Array.from(origin, (name) => keys.get(name));
  const [price, qty] = [Float64Array.from(delay), Int32Array.from(distance)];
  return { length: ts.length, order: "ordered", dictionary, sym, ts, price, qty };
}

const workloads = chosenWorkloads(["average", "range", "rank", "top3"]);
const engines = ["oversql", "duckdb", "polars"];
save("flights", await compare({ setting: "flights", data: await readFlights(), workloads, engines }));

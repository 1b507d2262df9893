import { assertAgreement, columnsOfRows, digest } from "../answers.js";
import { generate, rowsOf } from "../data.js";
import { compileFor } from "../engines/oversql.js";
import { chosenWorkloads, options } from "../options.js";
import { save } from "../results.js";
import { figure } from "../timing.js";

const BATCH = 1000;
const data = generate({ length: 10 * options.rows });

/** New objects for each batch, as a live feed would make. */
function rowsBetween(start, end) {
  const slices = ["sym", "ts", "price", "qty"].map((name) => [name, data[name].subarray(start, end)]);
  return rowsOf({ ...data, ...Object.fromEntries(slices) });
}

function check(query, workload) {
  const rows = rowsBetween(0, Math.min(200_000, data.length));
  const stream = query.stream();
  const parts = [];
  for (let at = 0; at < rows.length; at += BATCH) parts.push(stream.push(rows.slice(at, at + BATCH)));
  const answers = [query.run(rows), [...parts, stream.end()].flat()];
  assertAgreement(
    ...answers.map((answer) => digest(columnsOfRows(answer), workload)),
    `${workload.name}: run and stream`,
  );
}

/** The second collection waits for the first to have freed its array buffers. */
function liveBytes() {
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** One long stream, in which only `push` is timed. What it holds is weighed after each tenth of the rows. */
function feed(query) {
  const baseline = liveBytes();
  const stream = query.stream();
  const held = [];
  let elapsed = 0;
  for (let tenth = 0; tenth < 10; tenth++) {
    const end = (tenth + 1) * options.rows;
    for (let at = end - options.rows; at < end; at += BATCH) {
      const rows = rowsBetween(at, Math.min(at + BATCH, end));
      const start = performance.now();
      stream.push(rows);
      elapsed += performance.now() - start;
    }
    held.push(liveBytes() - baseline);
  }
  stream.end();
  return { rowsPerSecond: (data.length / elapsed) * 1000, held };
}

const records = [];
for (const workload of chosenWorkloads(["average", "minmax", "range", "hopping"])) {
  const query = compileFor(workload.sql);
  check(query, workload);
  const { rowsPerSecond, held } = feed(query);
  records.push({ workload: workload.name, rowsPerSecond, held });
  const megabytes = held.map((bytes) => (bytes / 1e6).toFixed(1)).join(" ");
  console.log(`  ${workload.name.padEnd(10)}${figure(rowsPerSecond / 1e6)}M rows a second; MB held: ${megabytes}`);
}
save("streaming", records);

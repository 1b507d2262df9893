import { compare } from "../compare.js";
import { generate } from "../data.js";
import { loadColumns } from "../engines/oversql.js";
import { chosenWorkloads, options } from "../options.js";
import { save } from "../results.js";
import { figure, measure } from "../timing.js";
import { SLIDING } from "../workloads.js";

// With ten partitions each has a row a second, so `range` spans as many rows as the others.
const data = generate({ length: options.rows, partitions: 10 });
const pairs = chosenWorkloads(Object.keys(SLIDING)).map(({ name }) =>
  [10, 10_000].map((width) => ({ name, ...SLIDING[name](width) })),
);
await compare({ setting: "widths", data, workloads: pairs.flat(), engines: [], untimed: ["oversql", "polars"] });

const table = loadColumns(data, "dictionary");
const records = [];
for (const pair of pairs) {
  const [{ name }] = pair;
  const [narrow, wide] = pair.map((workload) => table.candidates(workload)[0].run);
  const times = await measure(`widths: ${name}`, { narrow, wide });
  console.log(`  ${figure(times.narrow)} ms, then ${figure(times.wide)} ms`);
  records.push({ workload: name, ...times });
}
save("widths", records);

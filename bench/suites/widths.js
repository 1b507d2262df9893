import { compare } from "../compare.js";
import { generate } from "../data.js";
import { chosenWorkloads, options } from "../options.js";
import { save } from "../results.js";
import { SLIDING } from "../workloads.js";

// With ten partitions each has a row a second, so `range` spans as many rows as the others.
const data = generate({ length: options.rows, partitions: 10 });
const records = [];
for (const width of [10, 10_000]) {
  const workloads = chosenWorkloads(Object.keys(SLIDING)).map(({ name }) => ({ name, ...SLIDING[name](width) }));
  records.push(
    ...(await compare({ setting: `${width} rows`, data, workloads, engines: ["oversql"], untimed: ["polars"] })),
  );
}
save("widths", records);

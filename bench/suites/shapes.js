import { compare } from "../compare.js";
import { generate } from "../data.js";
import { chosenWorkloads, options } from "../options.js";
import { save } from "../results.js";

const SHAPES = {
  "one partition": { partitions: 1 },
  "two rows a partition": { partitions: Math.ceil(options.rows / 2) },
  "skewed partitions": { skewed: true },
  "heavy ties": { tied: true },
  "20% NULL prices": { nullShare: 0.2 },
  "DECIMAL(12,2) prices": { decimal: true },
};

const records = [];
for (const [name, shape] of Object.entries(SHAPES)) {
  // A ROWS frame over tied rows has many right answers.
  const workloads = chosenWorkloads([shape.tied ? "range" : "average", "rank"]);
  for (const order of options.orders) {
    const data = generate({ length: options.rows, order, ...shape });
    records.push(...(await compare({ setting: `${name}, ${order}`, data, workloads, engines: ["oversql", "duckdb"] })));
  }
}
save("shapes", records);

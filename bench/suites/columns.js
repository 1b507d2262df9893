import { compare } from "../compare.js";
import { generate } from "../data.js";
import { chosenWorkloads, options } from "../options.js";
import { save } from "../results.js";

const engines = ["oversql", "oversql-strings", "duckdb", "polars"];
const records = [];
for (const order of options.orders) {
  const data = generate({ length: options.rows, order });
  records.push(...(await compare({ setting: order, data, workloads: chosenWorkloads(), engines })));
}
save("columns", records);

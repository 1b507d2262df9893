import { compare } from "../compare.js";
import { generate } from "../data.js";
import { chosenWorkloads } from "../options.js";
import { save } from "../results.js";

const data = generate({ length: 1000, partitions: 10 });
const engines = ["oversql", "duckdb", "polars"];
save("small", await compare({ setting: "1,000 rows", data, workloads: chosenWorkloads(), engines }));

import { compare } from "../compare.js";
import { generate, rowsOf } from "../data.js";
import { chosenWorkloads, options } from "../options.js";
import { save } from "../results.js";

const data = { rows: rowsOf(generate({ length: options.rows })), order: "ordered" };
const engines = ["oversql", "arquero"];
const loaders = { oversql: async () => (await import("../engines/oversql.js")).loadRows(data) };
save("objects", await compare({ setting: "row objects", data, workloads: chosenWorkloads(), engines, loaders }));

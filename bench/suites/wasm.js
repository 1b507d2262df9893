// Growing a WebAssembly memory detaches a buffer, after which V8 checks for that on every access to any typed array in
// the process. That slows oversql and no native engine, so DuckDB-Wasm does not share a process with those.
import { compare } from "../compare.js";
import { generate } from "../data.js";
import { chosenWorkloads, options } from "../options.js";
import { save } from "../results.js";

const data = generate({ length: options.rows });
const engines = ["oversql", "oversql-strings", "duckdb-wasm"];
save("wasm", await compare({ setting: "ordered", data, workloads: chosenWorkloads(), engines }));

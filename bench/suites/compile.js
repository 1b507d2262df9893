import { compileFor } from "../engines/oversql.js";
import { chosenWorkloads } from "../options.js";
import { save } from "../results.js";
import { figure, measure } from "../timing.js";

const WARM_UP = 200;
let serial = 0;

/** A new column name each time changes the SQL and the generated code, so no cache has seen either. */
function compileAfresh(sql) {
  return compileFor(sql.replace("SELECT sym", `SELECT sym AS sym${serial++}`));
}

const workloads = chosenWorkloads();
for (let i = 0; i < WARM_UP; i++) for (const { sql } of workloads) compileAfresh(sql);
const times = await measure(
  "compile",
  Object.fromEntries(workloads.map(({ name, sql }) => [name, () => compileAfresh(sql)])),
);
const records = Object.entries(times).map(([workload, time]) => ({ workload, time }));
for (const { workload, time } of records) console.log(`  ${workload.padEnd(16)}${figure(time).padStart(8)} ms`);
save("compile", records);

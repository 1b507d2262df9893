// Rewrites what stands between `<!-- name -->` and `<!-- /name -->`. A table with no saved results is left as it is.
import { readFileSync, writeFileSync } from "node:fs";
import { drawChart } from "./chart.js";
import { comparisons } from "./ratios.js";
import { TABLES } from "./tables.js";

const PAGE = new URL("../../docs/performance.md", import.meta.url);
const CHART = new URL("../../docs/performance.svg", import.meta.url);

if (comparisons().length === 0) {
  console.error("There are no saved results to report. Run `npm run bench` first.");
  process.exit(1);
}

const page = readFileSync(PAGE, "utf8").replace(/<!-- (\w+) -->.*?<!-- \/\1 -->/gs, (old, name) => {
  const text = TABLES[name]();
  return text ? `<!-- ${name} -->\n\n${text}\n\n<!-- /${name} -->` : old;
});
writeFileSync(PAGE, page);
writeFileSync(CHART, drawChart(comparisons()));
console.log(TABLES.summary());

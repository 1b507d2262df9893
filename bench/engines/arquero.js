import * as aq from "arquero";
import { columnsOfRows } from "../answers.js";
import { HOP, HOPS } from "../workloads.js";

const { op } = aq;
const FUNCTIONS = { avg: "mean", stddev: "stdev" };

/** Row objects go in and come out, so building the table and reading it back are timed. */
export function load({ rows, order }) {
  return {
    candidates(workload) {
      const query = formulation(workload, order);
      const run = () => query.finish(aq.from(rows, query.reads)).ungroup().unorder().objects();
      return query ? [{ how: query.how, run, answer: () => columnsOfRows(run()) }] : [];
    },
  };
}

/** Arquero's frames count rows, so it has nothing for `range`. */
function formulation({ name, calls, values }, order) {
  const reads = ["sym", "ts", "price"];
  if (name === "hopping") return { how: "panes", reads, finish: hopByPanes };
  if (name === "top3") {
    return { how: "slice", reads, finish: (table) => table.groupby("sym").orderby(aq.desc("price")).slice(0, 3) };
  }
  if (name === "rank") {
    const ranked = (table) => table.groupby("sym").orderby("price").derive({ place: op.rank() });
    return { how: "derive", reads, finish: (table) => ranked(table).unorder().select("sym", "ts", "place") };
  }
  if (!calls) return undefined;
  const rolling = ([fn, column, size]) => aq.rolling(op[FUNCTIONS[fn] ?? fn](column), [1 - size, 0]);
  const derived = Object.fromEntries(Object.entries(calls).map(([value, call]) => [value, rolling(call)]));
  return {
    how: order === "ordered" ? "rolling, no sort" : "rolling",
    reads: ["sym", "ts", ...new Set(Object.values(calls).map(([, column]) => column))],
    finish: (table) =>
      (order === "ordered" ? table : table.orderby("ts"))
        .groupby("sym")
        .derive(derived)
        .unorder()
        .select("sym", "ts", values),
  };
}

function hopByPanes(table) {
  return table
    .params({ hop: HOP, hops: HOPS })
    .groupby("sym", { pane: (row, $) => op.floor(op.timestamp(row.ts) / $.hop) })
    .rollup({ n: op.count(), total: op.sum("price"), top: op.max("price") })
    .unroll({ start: (row, $) => op.sequence(row.pane - $.hops + 1, row.pane + 1) })
    .groupby("sym", "start")
    .rollup({ trades: op.sum("n"), mean: (row) => op.sum(row.total) / op.sum(row.n), high: op.max("top") })
    .derive({ ts: aq.escape((row) => new Date(row.start * HOP)) })
    .select("sym", "ts", "trades", "mean", "high");
}

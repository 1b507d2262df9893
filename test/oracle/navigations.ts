import { type Call, OPERANDS, type Operand, type Row, read, typeOf } from "./query.ts";
import type { Value } from "./values.ts";

/** A row among those of its partition, which are sorted. `peers[i]` numbers the peer group of row `i`, from 0. */
export interface Place {
  rows: readonly Row[];
  peers: readonly number[];
  at: number;
}

export interface NavigationFunction {
  args: Operand[][];
  constants?: number[];
  type: string | ((first: string) => string);
  nullTreatment?: boolean;
  of(place: Place, call: Call): Value;
}

const rank = ({ peers, at }: Place) => peers.indexOf(peers[at]) + 1;

function bucket({ rows, at }: Place, { constant: buckets = 1 }: Call): number {
  // Dealing the rows out like cards gives each bucket its size.
  return rows.map((_, i) => (i % buckets) + 1).sort((a, b) => a - b)[at];
}

/** A second argument is the default. */
function offset(direction: number, ...args: Operand[][]): NavigationFunction {
  return {
    args,
    constants: [1, 0, 2, 3, -1, -2, 50],
    type: (type) => type,
    nullTreatment: true,
    of({ rows, at }, { args: [x, fallback], constant = 1, ignoreNulls }) {
      const steps = direction * constant;
      if (steps === 0) return read(rows[at], x);
      const path = steps > 0 ? rows.slice(at + 1) : rows.slice(0, at).reverse();
      const target = (ignoreNulls ? path.filter((row) => read(row, x) !== null) : path)[Math.abs(steps) - 1];
      if (target) return read(target, x);
      return fallback ? read(rows[at], fallback) : null;
    },
  };
}

const INTS = OPERANDS.filter((operand) => typeOf(operand) === "INT");

export const NAVIGATIONS: Record<string, NavigationFunction> = {
  row_number: { args: [], type: "INT", of: ({ at }) => at + 1 },
  rank: { args: [], type: "INT", of: rank },
  dense_rank: { args: [], type: "INT", of: ({ peers, at }) => peers[at] + 1 },
  percent_rank: { args: [], type: "DOUBLE", of: (place) => (rank(place) - 1) / Math.max(1, place.rows.length - 1) },
  cume_dist: { args: [], type: "DOUBLE", of: ({ peers, at }) => (peers.lastIndexOf(peers[at]) + 1) / peers.length },
  ntile: { args: [], constants: [1, 2, 3, 7, 100], type: "INT", of: bucket },
  lag: offset(-1, OPERANDS),
  lead: offset(1, OPERANDS),
  "lag default": offset(-1, INTS, INTS),
  "lead default": offset(1, ["s", "g"], ["s", "g"]),
};

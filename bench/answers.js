// Engines return rows in any order. Each row is hashed by its key into one of a million buckets, and the buckets'
// counts and sums are compared, which takes no sort and still shows a single wrong value.

const BUCKETS = 2 ** 20;
const TOLERANCE = 1e-6;

/** `columns` holds arrays by name, with null for NULL. Values may be anything that `Number` takes. */
export function digest(columns, { values, ignoresTime }) {
  const buckets = Int32Array.from(columns.sym, (sym, i) => bucketOf(sym, ignoresTime ? 0 : Number(columns.ts[i])));
  const totals = { rows: new Float64Array(BUCKETS) };
  for (const bucket of buckets) totals.rows[bucket]++;
  for (const name of values) {
    const sums = new Float64Array(BUCKETS);
    const nulls = new Float64Array(BUCKETS);
    buckets.forEach((bucket, i) => {
      if (columns[name][i] === null) nulls[bucket]++;
      else sums[bucket] += Number(columns[name][i]);
    });
    Object.assign(totals, { [name]: sums, [`NULLs in ${name}`]: nulls });
  }
  return totals;
}

function bucketOf(sym, time) {
  let hash = time | 0;
  for (let i = 0; i < sym.length; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ sym.charCodeAt(i), 0x2c1b3c6d);
  return (hash >>> 12) % BUCKETS;
}

export function assertAgreement(expected, actual, who) {
  for (const [name, totals] of Object.entries(expected)) {
    const wrong = totals.findIndex(
      (total, i) => !(Math.abs(total - actual[name][i]) <= TOLERANCE * (1 + Math.abs(total))),
    );
    if (wrong >= 0) throw new Error(`${who} disagree on ${name}: ${totals[wrong]} against ${actual[name][wrong]}`);
  }
}

export function columnsOfRows(rows) {
  return Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name] ?? null)]));
}

import type { Random } from "./random.ts";

const ZONES = [
  "UTC",
  "America/New_York",
  "Europe/London",
  "Asia/Kathmandu",
  "Australia/Lord_Howe",
  "America/Sao_Paulo",
  "-03:30",
];

/** Midnights before clock changes in the zones above, month ends, and the epoch. */
const DAYS = [
  "2024-03-10",
  "2024-11-03",
  "2024-03-31",
  "2024-10-27",
  "2024-04-07",
  "2018-11-04",
  "2024-02-29",
  "1970-01-01",
];
const MINUTE = 60_000;
const DAY = 1440 * MINUTE;

interface ColumnKind {
  type: string;
  /** The text of an everyday value, near `origin` if it is a time. */
  value(random: Random, origin: number): string | number;
  /** Only some tables have these, since one failing row hides every other. */
  extremes?: string[];
}

function localTime(random: Random, origin: number) {
  const time = origin + random.pick([0, 0, 0, -1, -1, 1, -29, 31]) * DAY + random.integer(-2, 8) * 30 * MINUTE;
  const fraction = random.pick(["", "", "", ".5", ".000001", ".999999"]);
  return new Date(time).toISOString().slice(0, 19).replace("T", " ") + fraction;
}

const COLUMNS: Record<string, ColumnKind> = {
  g: { type: "STRING", value: (r) => r.pick(["a", "b", "B"]) },
  b: { type: "BOOLEAN", value: (r) => r.pick(["true", "false"]) },
  y: { type: "TINYINT", value: (r) => r.integer(-3, 6), extremes: ["127", "-128"] },
  h: { type: "SMALLINT", value: (r) => r.integer(-40, 90), extremes: ["32767", "-32768"] },
  i: { type: "INT", value: (r) => r.integer(-9, 20), extremes: ["2147483647", "-2147483648"] },
  l: {
    type: "BIGINT",
    value: (r) => r.integer(-20, 50) * r.pick([1, 1, 1000]),
    extremes: ["9007199254740993", "-9007199254740991", "9223372036854775807"],
  },
  f: { type: "FLOAT", value: (r) => r.integer(-50, 90) / 10, extremes: ["NaN", "Infinity", "16777216"] },
  d: { type: "DOUBLE", value: (r) => r.integer(-900, 2000) / 100, extremes: ["NaN", "Infinity", "-Infinity"] },
  // The one column with equal values that can be told apart.
  z: { type: "DOUBLE", value: (r) => r.pick(["0.0", "-0.0", "1.5", "-2", "NaN", "Infinity", "-Infinity"]) },
  m: { type: "DECIMAL(7,2)", value: (r) => r.integer(-500, 1500) / 100, extremes: ["99999.99", "-99999.99"] },
  n: { type: "DECIMAL(18,4)", value: (r) => r.integer(-9e4, 2e5) / 1e4, extremes: ["99999999999999.9999"] },
  w: {
    type: "DECIMAL(38,10)",
    value: (r) => `${r.integer(-9, 30)}.${r.integer(0, 999_999_999)}`,
    extremes: ["1234567890123456789012.0123456789", "9999999999999999999999999999.9999999999"],
  },
  s: {
    type: "STRING",
    value: (r) => r.pick(["", "a", "ab", "Ab", "a b,c", " pad ", "12", "é", "ß", "\uff5e", "😀x", "100%", "b_a"]),
  },
  dt: {
    type: "DATE",
    value: (r, origin) =>
      new Date(origin + r.pick([0, 0, -30, 31, 365]) * DAY + r.integer(-3, 3) * DAY).toISOString().slice(0, 10),
    extremes: ["1900-02-28", "2199-12-31"],
  },
  ts: { type: "TIMESTAMP", value: localTime, extremes: ["1925-06-01 12:00:00.000001", "2150-07-01 00:00:00"] },
  nt: { type: "TIMESTAMP_NTZ", value: localTime, extremes: ["1750-01-01 00:00:00.000001"] },
  ym: { type: "INTERVAL YEAR TO MONTH", value: (r) => `${r.pick(["", "-"])}${r.integer(0, 2)}-${r.integer(0, 11)}` },
  ds: {
    type: "INTERVAL DAY TO SECOND",
    value: (r) =>
      `${r.pick(["", "-"])}${r.integer(0, 2)} 0${r.integer(0, 3)}:${r.pick(["00:00", "30:00", "00:01.000001"])}`,
  },
};

export const COLUMN_NAMES = Object.keys(COLUMNS);

export interface Table {
  timeZone: string;
  schema: string;
  /** A query that gives the rows. `id` is unique and never NULL. */
  rows: string;
}

export function randomTable(random: Random): Table {
  const origin = Date.parse(random.pick(DAYS));
  const nullRate = random.pick([0, 0.15, 0.15, 0.5]);
  const extremeRate = random.pick([0, 0, 0, 0.08]);
  const cell = ({ type, value, extremes }: ColumnKind) => {
    if (random.chance(nullRate)) return `CAST(NULL AS ${type})`;
    return `CAST('${extremes && random.chance(extremeRate) ? random.pick(extremes) : value(random, origin)}' AS ${type})`;
  };
  // Rows that arrive in order take other plans than shuffled ones.
  const ids = Array.from({ length: random.pick([1, 3, 12, 25, 25, 40, 70]) }, (_, id) => id);
  const rows = (random.chance(0.5) ? ids : random.shuffled(ids)).map(
    (id) => `(${id}, ${Object.values(COLUMNS).map(cell).join(", ")})`,
  );
  const columns = Object.entries(COLUMNS).map(([name, { type }]) => `${name} ${type}${nullRate ? "" : " NOT NULL"}`);
  return {
    timeZone: random.pick(ZONES),
    schema: `id INT NOT NULL, ${columns.join(", ")}`,
    rows: `SELECT * FROM VALUES ${rows.join(", ")} AS v(id, ${COLUMN_NAMES.join(", ")})`,
  };
}

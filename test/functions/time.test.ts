import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { compile } from "../support/compile.ts";
import { errorOf } from "../support/errors.ts";

const DAY = 86_400_000;

function answer(select: string, timeZone = "UTC") {
  const [{ type }] = compile(`SELECT ${select}`, { timeZone }).fields();
  const rows = compile(`SELECT CAST(c AS STRING) AS c FROM (SELECT ${select}) AS q(c)`, { timeZone }).run();
  return `${type}: ${rows.map(({ c }) => c ?? "NULL").join("; ")}`;
}

const [, ...sections] = readFileSync(new URL("time-answers.txt", import.meta.url), "utf8").split(/\n\n/);

for (const section of sections) {
  const [heading, ...lines] = section.trim().split("\n");
  const timeZone = heading.slice(1, -1);
  describe(`Spark's answers in ${timeZone}`, () => {
    test.each(lines.map((line) => line.split("  =>  ")))("%s", (select, expected) => {
      expect(expected.includes(": ") ? answer(select, timeZone) : errorOf(() => answer(select, timeZone)).code).toBe(
        expected,
      );
    });
  });
}

const schema = { t: "ts TIMESTAMP" };
const times = (min: number, max: number) => fc.sample(fc.noBias(fc.integer({ min, max })), { seed: 1, numRuns: 1000 });

test("the calendar agrees with Date wherever a Date can be", () => {
  const input = [-8.64e15, 8.64e15, ...times(-8.64e15, 8.64e15)];
  const query = compile("SELECT array(year(ts), month(ts), day(ts), dayofweek(ts), hour(ts)) AS parts FROM t", {
    schema,
  });
  const expected = input
    .map((ts) => new Date(ts))
    .map((d) => ({
      parts: [d.getUTCFullYear(), d.getUTCMonth() + 1, d.getUTCDate(), d.getUTCDay() + 1, d.getUTCHours()],
    }));
  expect(query.run(input.map((ts) => ({ ts })))).toEqual(expected);
});

test.each(["Europe/London", "America/St_Johns", "Africa/Casablanca"])(
  "local time in %s agrees with Intl",
  (timeZone) => {
    const input = times(Date.UTC(1750, 0), Date.UTC(2600, 0));
    const { format } = new Intl.DateTimeFormat("sv", { timeZone, dateStyle: "short", timeStyle: "medium" });
    const query = compile("SELECT date_format(ts, 'yyyy-MM-dd HH:mm:ss') AS text FROM t", { schema, timeZone });
    expect(query.run(input.map((ts) => ({ ts })))).toEqual(input.map((ts) => ({ text: format(ts) })));
  },
);

test("sums of microseconds are exact from 1700 to 2200", () => {
  const starts = times(Date.UTC(1700, 0) * 1000, Date.UTC(2200, 0) * 1000);
  const steps = times(-1e9, 1e9);
  const sum = "timestampadd(MICROSECOND, step, timestamp_micros(start))";
  const query = compile(
    `SELECT unix_micros(${sum}) AS micros, ${sum} = timestamp_micros(start + step) AS same FROM t`,
    {
      schema: { t: "start BIGINT, step BIGINT" },
    },
  );
  const rows = starts.map((start, i) => ({ start, step: steps[i] }));
  expect(query.run(rows)).toEqual(rows.map(({ start, step }) => ({ micros: start + step, same: true })));
});

test("the last microsecond of 9999 does not round up into the next year", () => {
  expect(answer("TIMESTAMP '9999-12-31 23:59:59.999999'")).toBe("TIMESTAMP: 9999-12-31 23:59:59.999");
});

test("Intl is asked about stretches of time, and not about rows", () => {
  const ask = vi.fn(() => "GMT+09:00");
  const getter = vi.spyOn(Intl.DateTimeFormat.prototype, "format", "get").mockReturnValue(ask);
  compile("SELECT hour(ts) FROM t", { schema, timeZone: "Asia/Dili" }).run(times(0, 30 * DAY).map((ts) => ({ ts })));
  getter.mockRestore();
  expect(ask).toHaveBeenCalled();
  expect(ask.mock.calls.length).toBeLessThan(20);
});

test("code for UTC has no zone in it", () => {
  const sql = `SELECT hour(ts), date_trunc('day', ts), date_format(ts, 'HH'), to_timestamp(string(ts), 'yyyy'),
    count(*) OVER (ORDER BY ts RANGE INTERVAL 2 DAYS PRECEDING) FROM t`;
  const mentionsZone = (timeZone: string) =>
    /Zone\b|toLocal|toInstant/.test(compile(sql, { schema, timeZone }).source());
  expect(["UTC", "+00:00", "Europe/Paris"].map(mentionsZone)).toEqual([false, false, true]);
});

describe("limits", () => {
  test("a date is at most 100,000,000 days from 1970", () => {
    expect(answer("date_add('1970-01-01', 100000000)")).toBe("DATE: +275760-09-13");
    expect(errorOf(() => answer("date_add('1970-01-01', 100000001)")).code).toBe("DATETIME_OVERFLOW");
    expect(errorOf(() => answer("date_sub('1970-01-01', 100000001)")).code).toBe("DATETIME_OVERFLOW");
  });

  test("a pattern is at most 1,000 characters", () => {
    const nested = (length: number) => answer(`date_format('2020-01-01', '${"[".repeat(length - 1)}y')`);
    expect(nested(1000)).toBe("STRING: 2020");
    expect(errorOf(() => nested(1001)).code).toBe("INVALID_DATETIME_PATTERN.WITH_SUGGESTION");
  });
});

test("zone names that only Java knows are refused", () => {
  expect(errorOf(() => answer("date_format('2020-01-01', 'z')", "Europe/Paris")).code).toBe("UNSUPPORTED_FEATURE");
  expect(errorOf(() => answer("to_timestamp('10 PDT', 'HH z')")).code).toBe("UNSUPPORTED_FEATURE");
});

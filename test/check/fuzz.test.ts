import fc from "fast-check";
import { expect, test } from "vitest";
import { CompileError, compile, QueryError } from "../../compiler/index.ts";
import { answers, SETUP } from "./answers.ts";

const RUNS = Number(process.env.FUZZ_RUNS ?? 600);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

const tokensOf = (sql) => sql.match(/'[^']*'|[\w.]+|[<=>|:]+|\S/g);
// A mutated range() could be legal and huge.
const queries = answers.filter(({ sql, rows }) => rows && !sql.includes("range(")).map(({ sql }) => tokensOf(sql));
const EXTRA_WORDS = ["GROUPS", "EXCLUDE TIES", ":p", "NULL", "2147483647", "1e308", "''", "`", "/*", "__proto__", ";"];
const words = [...new Set([...queries.flat(), ...EXTRA_WORDS])];
const operands = ["a", "s", "d", "dt", "ts", "f", "NULL", ":p", "-1", "2.5", "'x'", "array(a)", "sum(a)", "(ts - ts)"];

const edits = {
  drop: (tokens, at) => tokens.toSpliced(at, 1),
  cut: (tokens, at) => tokens.slice(0, at + 1),
  insert: (tokens, at, n) => tokens.toSpliced(at, 0, words[n % words.length]),
  replace: (tokens, at, n) => tokens.with(at, words[n % words.length]),
  splice: (tokens, at, n) => [...tokens.slice(0, at), ...queries[n % queries.length].slice(at)],
  // Keeps the syntax valid, so that the later phases are reached.
  operand: (tokens, at, n) => {
    const next = tokens.findIndex((token, i) => i >= at && /^(\d[\d.]*|[abdfs]|dt|ts|'.*')$/.test(token));
    return next < 0 ? tokens : tokens.with(next, operands[n % operands.length]);
  },
};
const edit = fc.tuple(fc.constantFrom(...Object.keys(edits), ...Array(8).fill("operand")), fc.nat(), fc.nat());
const mutant = fc
  .tuple(fc.constantFrom(...queries), fc.array(edit, { minLength: 1, maxLength: 3 }))
  .map(([query, changes]) =>
    changes
      .reduce((tokens, [kind, at, n]) => (tokens.length ? edits[kind](tokens, at % tokens.length, n) : tokens), query)
      .join(" "),
  );

test("a mutated query gives a result or a coded error", { timeout: 60_000 + RUNS * 50 }, () => {
  let results = 0;
  const property = fc.property(fc.noBias(mutant), (sql) => {
    try {
      compile(`${SETUP}; ${sql}`).run({}, sql.includes(":p") ? { p: 2 } : undefined);
      results++;
    } catch (error) {
      if (!(error instanceof CompileError || error instanceof QueryError)) throw error;
    }
  });
  fc.assert(property, { seed: SEED, numRuns: RUNS });
  expect(results).toBeGreaterThan(RUNS / 10);
});

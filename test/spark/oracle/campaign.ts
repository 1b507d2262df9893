import { openSession, sql } from "../server.ts";
import { type Answer, askSpark, oversqlOver } from "./answers.ts";
import { compare } from "./compare.ts";
import { DOCUMENTED } from "./differences.ts";
import type { Item, Query } from "./queries.ts";
import { Random } from "./random.ts";
import { randomTable } from "./table.ts";

const ITEMS_PER_QUERY = 40;

type Generate = (random: Random, size: number) => Query;

/** What came of one expression. */
interface Outcome {
  verdict: string;
  failure?: string;
}

/** Compares at least `count` expressions, one table and one query for each seed from `firstSeed` on. */
export async function campaign(generate: Generate, count: number, firstSeed: number) {
  const outcomes: Outcome[] = [];
  for (let seed = firstSeed; outcomes.length < count; seed++) outcomes.push(...(await runSeed(generate, seed)));
  const tally = new Map<string, number>();
  for (const { verdict } of outcomes) tally.set(verdict, (tally.get(verdict) ?? 0) + 1);
  return { total: outcomes.length, tally, failures: outcomes.flatMap(({ failure }) => failure ?? []) };
}

async function runSeed(generate: Generate, seed: number) {
  const random = new Random(seed);
  const table = randomTable(random);
  const query = generate(random, ITEMS_PER_QUERY);
  const askOversql = oversqlOver(table);
  const textOf = (items: Item[]) => query.text(items.map((item, i) => `${item.sql} AS c${i}`).join(", "));
  const session = await openSession(table.timeZone);

  const judge = (item: Item, ours: Answer, theirs: Answer): Outcome => {
    const difference = compare(ours, theirs, item.leeway);
    if (!difference) return { verdict: ours.error ? "same error class" : "same rows and types" };
    const known = Object.entries(DOCUMENTED).find(([, explains]) => explains({ ...item, ours, theirs }));
    if (known) return { verdict: `documented: ${known[0]}` };
    return { verdict: "disagree", failure: `seed ${seed}, ${table.timeZone}: ${textOf([item])}\n  ${difference}` };
  };

  /** An error hides every other answer, so a query that has one is halved until it is found. */
  const ask = async (items: Item[]): Promise<Outcome[]> => {
    if (items.length === 0) return [];
    const [ours, theirs] = [askOversql(textOf(items)), await askSpark(session, textOf(items))];
    if (items.length === 1 || !(ours.error || theirs.error)) {
      return items.map((item, i) => judge(item, narrowed(ours, i, items.length), narrowed(theirs, i, items.length)));
    }
    const half = items.length >> 1;
    const outcomes = [...(await ask(items.slice(0, half))), ...(await ask(items.slice(half)))];
    const failsOnlyTogether = outcomes.every(({ verdict }) => verdict === "same rows and types");
    const together: Item = { sql: items.map((item) => item.sql).join(", "), leeway: "none" };
    return failsOnlyTogether ? outcomes.with(0, judge(together, ours, theirs)) : outcomes;
  };

  try {
    await session.createView("t", sql(table.rows));
    const failing = query.items.filter((item) => askOversql(textOf([item])).error);
    const outcomes = await ask(query.items.filter((item) => !failing.includes(item)));
    for (const item of failing) outcomes.push(...(await ask([item])));
    return outcomes;
  } finally {
    await session.close();
  }
}

/** The column of one item, and those that follow the items. */
function narrowed(answer: Answer, index: number, items: number): Answer {
  return answer.error === undefined ? { columns: [answer.columns[index], ...answer.columns.slice(items)] } : answer;
}

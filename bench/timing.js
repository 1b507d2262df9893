import benny from "benny";
import { options } from "./options.js";

/** The median milliseconds that each of the named functions takes. They may be asynchronous. */
export async function measure(title, functions) {
  globalThis.gc();
  const cases = Object.entries(functions).map(([name, run]) =>
    benny.add(name, async () => async () => {
      await run();
    }),
  );
  const settings = benny.configure({ cases: { minSamples: 3, minTime: 0.03, maxTime: options.time } });
  const { results } = await benny.suite(title, ...cases, settings);
  return Object.fromEntries(results.map(({ name, details }) => [name, details.median * 1000]));
}

export async function timeOnce(run) {
  const start = performance.now();
  await run();
  return performance.now() - start;
}

/** Runs for so many milliseconds, and at least once. Returns the time of the best run. */
export async function trial(run, duration) {
  const end = performance.now() + duration;
  let best = await timeOnce(run);
  while (performance.now() < end) best = Math.min(best, await timeOnce(run));
  return best;
}

export async function fastest(candidates) {
  if (candidates.length === 1) return candidates[0];
  const times = [];
  for (const { run } of candidates) times.push(await trial(run, 100));
  return candidates[times.indexOf(Math.min(...times))];
}

/** To three significant digits. */
export function figure(value) {
  return value.toLocaleString("en-US", { minimumSignificantDigits: 3, maximumSignificantDigits: 3 });
}

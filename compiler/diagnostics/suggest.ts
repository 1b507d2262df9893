const LONGEST_NAME = 64;

/** A hint that names the candidate nearest to a misspelt name, if any is near. */
export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > LONGEST_NAME) return undefined;
  let nearest: string | undefined;
  let least = Math.floor(name.length / 3) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) >= least) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest === undefined ? undefined : `did you mean \`${nearest}\`?`;
}

/** As `didYouMean`, but falls back on listing the first few candidates. */
export function suggest(name: string, candidates: readonly string[], plural: string): string | undefined {
  const shown = candidates.slice(0, 12).map((candidate) => `\`${candidate}\``);
  if (shown.length < candidates.length) shown.push("…");
  return didYouMean(name, candidates) ?? (shown.length > 0 ? `the ${plural} are ${shown.join(", ")}` : undefined);
}

/** Insertions, deletions, substitutions and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const costs = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(row[j - 1] + 1, costs[i - 1][j] + 1, costs[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) row[j] = Math.min(row[j], costs[i - 2][j - 2] + 1);
    }
    costs.push(row);
  }
  return costs[a.length][b.length];
}

import type { Call, Query, Reference, Script, Select, Star } from "../syntax/ast.ts";

/** Whether a column of that name could matter to the query. Undefined when every column does, and their order too. */
export type Mentions = ((column: string) => boolean) | undefined;

type Node = Call | Query | Reference | Select | Star;

/** Errs on the safe side: any name in the script counts, whatever it turns out to stand for. */
export function mentionsOf(script: Script, table: string): Mentions {
  const names = new Set<string>();
  for (const node of nodesUnder(script)) {
    if (node.kind === "reference") for (const name of node.path) names.add(name.text.toLowerCase());
    if (node.kind === "select" && takesEveryColumn(node, table)) return undefined;
  }
  return (column) => names.has(column.toLowerCase());
}

function takesEveryColumn({ from, ...clauses }: Select, table: string): boolean {
  if (from?.source.kind !== "table" || from.source.text.toLowerCase() !== table.toLowerCase()) return false;
  if (from.columns) return true;
  const nodes = nodesUnder(clauses);
  const counted = new Set(nodes.flatMap((node) => (node.kind === "call" && countsRows(node) ? node.args : [])));
  return nodes.some((node) => node.kind === "star" && !counted.has(node));
}

function countsRows({ name, distinct }: Call): boolean {
  return name.text.toLowerCase() === "count" && !distinct;
}

function nodesUnder(root: object): Node[] {
  const found = new Set([root]);
  for (const node of found) {
    for (const [key, child] of Object.entries(node)) {
      if (typeof child === "object" && child !== null && key !== "span") found.add(child);
    }
  }
  return [...found] as Node[];
}

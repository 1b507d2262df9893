import type { SortKey } from "../../ir/window.ts";
import type { AggregateSite } from "../definition.ts";

const INVALID = "INVALID_WITHIN_GROUP_EXPRESSION";

export function refuseDistinct(site: AggregateSite): void {
  if (site.distinct) site.fail(`${INVALID}.DISTINCT_UNSUPPORTED`, `${site.name} does not take DISTINCT`);
}

/** The key of WITHIN GROUP, for a function whose values are that key's, and which has at most `others` arguments. */
export function soleOrdering(site: AggregateSite, others: number): SortKey {
  refuseDistinct(site);
  const keys = site.withinGroup;
  if (!keys) return site.fail(`${INVALID}.WITHIN_GROUP_MISSING`, `${site.name} needs WITHIN GROUP (ORDER BY …)`);
  if (keys.length > 1 || site.args.length > others) {
    site.fail(`${INVALID}.WRONG_NUM_ORDERINGS`, `${site.name} takes its values from exactly one expression`);
  }
  return keys[0];
}

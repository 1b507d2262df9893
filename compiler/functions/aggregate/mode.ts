import { Frequencies } from "../../../runtime/aggregate/frequencies.ts";
import { js } from "../../estree/template.ts";
import { typeName } from "../../ir/types.ts";
import { isConstant } from "../../ir/walk.ts";
import type { AggregateDefinition, AggregateSite } from "../definition.ts";
import { comparable } from "./comparable.ts";
import { aggregate, container, type Recipe, unexpectedNull } from "./define.ts";
import { refuseDistinct, soleOrdering } from "./within-group.ts";

function mode(site: AggregateSite): Recipe {
  refuseDistinct(site);
  const ordering = site.withinGroup || site.args.length === 0 ? soleOrdering(site, 0) : undefined;
  if (site.args.length > 1) checkFlag(site);
  const x = comparable(site, ordering?.expr ?? site.args[0]);
  const [name, direction] = ordering?.descending ? ["frequencies desc", -1] : ["frequencies", 1];
  return {
    type: x.type,
    accumulators: [container(name, x, js`new ${Frequencies}(${direction})`)],
    finish: ([values]) => ({ value: js`${values}.commonest()`, givesNull: true }),
  };
}

/** The flag asks for a deterministic answer, which ours always is. */
function checkFlag(site: AggregateSite): void {
  const flag = site.args[1];
  const must = "the second argument of mode must be";
  if (!isConstant(flag)) site.fail("NON_FOLDABLE_ARGUMENT", `${must} a constant`, { argument: 1 });
  if (site.constant(flag) === null) unexpectedNull(site, 1, "second argument");
  if (flag.type.kind !== "boolean") {
    site.fail("UNEXPECTED_INPUT_TYPE", `${must} BOOLEAN, not ${typeName(flag.type)}`, { argument: 1 });
  }
}

export const MODE: AggregateDefinition = aggregate(
  "mode",
  "[x [, deterministic]]",
  "The commonest value. Ties go to the least, or to the first in the order of WITHIN GROUP.",
  mode,
  { withinGroup: "optional" },
);

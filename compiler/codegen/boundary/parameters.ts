import type { Identifier } from "estree";
import { readParameter } from "../../../runtime/io/parameters.ts";
import { identifier } from "../../estree/builders.ts";
import { hoist } from "../../estree/links.ts";
import { js, statements } from "../../estree/template.ts";
import type { Program } from "../../ir/relation.ts";
import { typeName } from "../../ir/types.ts";
import type { Unit } from "../unit.ts";
import { codecOf } from "./codecs.ts";

/** `(params) => Value[]`, in the order of `parameters`. */
export function emitParameterReader(parameters: Program["parameters"], unit: Unit): Identifier {
  const values = parameters.map(({ name, type }) => {
    const codec = hoist("codec", codecOf(type, unit.settings));
    return js`${readParameter}(params, ${name}, ${typeName(type)}, ${codec})`;
  });
  return unit.define(
    "readParameters",
    "Checks the parameters.",
    [identifier("params")],
    statements`return [${values}];`,
  );
}

// Puts together procedures and the features that give memory a type.

import type { MadsAssembler } from "../assembler.js";
import type { Data } from "../code/data.js";
import type { Equates } from "../equates.js";
import type { Lister } from "../lister.js";
import type { Layout } from "../output/layout.js";
import { Exclusion } from "../procedures/exclusion.js";
import { Procedures } from "../procedures/procedures.js";
import { Arrays } from "./arrays.js";
import { DataTypes } from "./data-types.js";
import { Enums } from "./enums.js";
import { Memory } from "./memory.js";
import { Sizes } from "./sizes.js";
import { Structs } from "./structs.js";
import { Variables } from "./variables.js";

interface Basis {
  readonly layout: Layout;
  readonly data: Data;
  readonly equates: Equates;
  readonly lister: Lister | undefined;
}

/** These extend `dta` and `.ds`, and so come after the features that have those. */
export function addTypes(mads: MadsAssembler, { layout, data, equates, lister }: Basis) {
  const exclusion = mads.add(new Exclusion(mads, lister));
  const memory = new Memory(mads, layout, data, exclusion);
  const types = mads.add(new DataTypes(mads));
  mads.add(new Sizes(mads));
  mads.add(new Structs(mads, types, memory, lister));
  mads.add(new Enums(mads, types, memory, lister));
  mads.add(new Arrays(mads, types, memory, equates, lister));
  mads.add(new Variables(mads, types, memory, exclusion, lister));
  return { types, procedures: mads.add(new Procedures(mads, exclusion, lister)) };
}

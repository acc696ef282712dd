// Puts MADS together from its features. Each comes after those that it builds on.

import type { MadsAssembler } from "./assembler.js";
import { addCode } from "./code/features.js";
import { Conditions } from "./conditions.js";
import { Equates } from "./equates.js";

/** Gives the features whose results go into the outcome. */
export function addFeatures(mads: MadsAssembler) {
  const code = addCode(mads);
  const equates = mads.add(new Equates(mads));
  mads.add(new Conditions(mads));
  return { ...code, equates };
}

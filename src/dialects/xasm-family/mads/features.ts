// Puts MADS together from its features. Each comes after those that it builds on.

import type { MadsAssembler } from "./assembler.js";
import { addCode } from "./code/features.js";
import { Conditions } from "./conditions.js";
import { Control } from "./control.js";
import { Defines } from "./defines.js";
import { Equates } from "./equates.js";
import { Invocation } from "./invocation.js";
import { Lister } from "./lister.js";
import { Locals } from "./locals.js";
import { Macros } from "./macros.js";
import { Linkage } from "./output/linkage.js";
import { Repeats } from "./repeats.js";
import { Replay } from "./replay.js";
import { addTypes } from "./types/features.js";

/** Gives the features whose results go into the outcome. */
export function addFeatures(mads: MadsAssembler) {
  const code = addCode(mads);
  const { layout, data } = code;
  mads.recorder = new Replay(mads, layout, code.instructions);
  const lister = mads.job.wantsListing ? mads.add(new Lister(mads, layout)) : undefined;
  const equates = mads.add(new Equates(mads));
  mads.add(new Conditions(mads));
  const control = mads.add(new Control(mads));
  mads.add(new Locals(mads));
  mads.add(new Macros(mads, mads.add(new Repeats(mads))));
  mads.add(new Defines(mads));
  const { procedures, types } = addTypes(mads, { layout, data, equates, lister });
  mads.add(new Linkage(mads, code, procedures, types));
  mads.add(new Invocation(mads, layout));
  return { ...code, control, procedures, lister };
}

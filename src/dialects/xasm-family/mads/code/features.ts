// Puts together the features that make bytes, and those that lay them out in the object file.

import type { MadsAssembler } from "../assembler.js";
import { Layout } from "../output/layout.js";
import { Origins } from "../output/origins.js";
import { Relocations } from "../output/relocations.js";
import { Switches } from "../output/switches.js";
import { Data } from "./data.js";
import { InstructionEmitter } from "./instruction-emitter.js";
import { Instructions } from "./instructions.js";
import { PseudoCommands } from "./pseudo-commands.js";
import { RegisterSizes } from "./register-sizes.js";

/** These come first, so that they finish a pass last, when every other feature has emitted its bytes. */
export function addCode(mads: MadsAssembler) {
  const switches = mads.add(new Switches(mads));
  const layout = mads.add(new Layout(mads, switches));
  const relocations = mads.add(new Relocations(mads));
  const sizes = mads.add(new RegisterSizes(mads, layout));
  const code = mads.add(new InstructionEmitter(mads, layout, relocations, sizes));
  const pseudo = new PseudoCommands(mads, layout, code);
  mads.add(new Instructions(mads, layout, code, pseudo));
  const data = mads.add(new Data(mads, layout, relocations));
  const origins = mads.add(new Origins(mads, layout, data));
  return { switches, layout, code, pseudo, data, origins };
}

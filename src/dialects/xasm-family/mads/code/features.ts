// Puts together the features that make bytes, and those that lay them out in the object file.

import type { MadsAssembler } from "../assembler.js";
import { Braces } from "../braces.js";
import { Banks } from "../output/banks.js";
import { BlockDirective } from "../output/block-directive.js";
import { Layout } from "../output/layout.js";
import { Modules } from "../output/modules.js";
import { Origins } from "../output/origins.js";
import { Relocations } from "../output/relocations.js";
import { Segments } from "../output/segments.js";
import { Sparta } from "../output/sparta.js";
import { Switches } from "../output/switches.js";
import { Binaries } from "./binaries.js";
import { Data } from "./data.js";
import { Flow } from "./flow.js";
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
  const binaries = mads.add(new Binaries(mads, layout, data));
  const sparta = mads.add(new Sparta(mads, layout, relocations));
  const modules = mads.add(new Modules(mads, layout, relocations));
  const origins = mads.add(new Origins(mads, layout, data, sparta, modules));
  mads.add(new Flow(mads, layout, code, pseudo));
  mads.add(new BlockDirective(mads, layout, sparta, modules));
  mads.add(new Segments(mads, layout, code));
  mads.add(new Braces(mads));
  mads.add(new Banks(mads, layout));
  return { instructions: code, switches, layout, relocations, data, binaries, modules, origins };
}

// The options that give a machine its chips. Each of them implies `--hardware`.

import { type Command, Option } from "commander";
import { MOST_FRAMES, TVS, type Tv } from "../../../machines/hardware/types.js";
import { numberUpTo } from "../shared/arguments.js";

export interface HardwareOptions {
  readonly hardware?: boolean | undefined;
  readonly tv?: Tv | undefined;
  readonly frames?: number | undefined;
  readonly screenshot?: string | undefined;
  readonly audio?: string | undefined;
  readonly input?: string | undefined;
  readonly rom?: string | undefined;
}

export function addHardwareOptions(command: Command): Command {
  return command
    .option("--hardware", "give the machine its chips, with frames, interrupts, a picture and sound")
    .addOption(new Option("--tv <system>", "pal if left out").choices(TVS))
    .option("--frames <count>", "stop after this many frames", numberUpTo(MOST_FRAMES))
    .option("--screenshot <file.png>", "write the last whole frame")
    .option("--audio <file.wav>", "write the sound")
    .option("--input <file>", "a script of sticks, buttons and keys, by frame")
    .option("--rom <file>", "an operating system, in place of poly65's own");
}

export function asksForHardware({ hardware, tv, frames, screenshot, audio, input, rom }: HardwareOptions): boolean {
  return hardware === true || [tv, frames, screenshot, audio, input, rom].some((value) => value !== undefined);
}

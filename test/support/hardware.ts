// Programs on an Atari with chips, assembled in this process.
import { hardwareComputer } from "../../src/machines/hardware-machines.js";
import { targetOf } from "./simulation.js";

/** Loads xasm statements at $2000. */
export function atariWith(statements, options = {}) {
  return hardwareComputer(targetOf(` org $2000\n${statements}\n`).program, options);
}

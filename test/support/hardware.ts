// Programs on an Atari with chips, assembled in this process.
import { hardwareComputer } from "../../src/machines/hardware-machines.js";
import { targetOf } from "./simulation.js";

/** Loads xasm statements at $2000. */
export function atariWith(statements, options = {}) {
  return hardwareComputer(targetOf(` org $2000\n${statements}\n`).program, options);
}

export function randomBytes(seed, length) {
  let state = seed;
  return Uint8Array.from({ length }, () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return state >>> 24;
  });
}

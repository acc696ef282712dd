// Checks the hardware's options, and the arguments of its methods, for callers in plain JavaScript.

import type { HardwareControls } from "../../machines/hardware/controls.js";
import { DIRECTIONS, type HardwareOptions, type Input, TVS } from "../../machines/hardware/types.js";
import * as check from "./type-checks.js";

const LAST_PORT = 3;
const LAST_PADDLE_POSITION = 255;

const boolean = check.kind("a boolean", (value) => typeof value === "boolean");

function wholeNumber(most: number = Number.POSITIVE_INFINITY): check.Check {
  return (value, name) => {
    check.number(value, name);
    if (typeof value === "number" && value >= 0 && value <= most && value === Math.floor(value)) return;
    const range = Number.isFinite(most) ? `from 0 to ${most}` : "that is not negative";
    throw new RangeError(`${name} must be a whole number ${range}, not ${value}`);
  };
}

function oneOf(choices: readonly string[]): check.Check {
  return (value, name) => {
    check.string(value, name);
    check.choice(name, String(value), choices);
  };
}

const port = wholeNumber(LAST_PORT);
const INPUT_FIELDS: Readonly<Record<Input["kind"], check.Fields>> = {
  stick: { port, directions: check.listOf(oneOf(DIRECTIONS)) },
  button: { port, isDown: boolean },
  paddle: { port, position: wholeNumber(LAST_PADDLE_POSITION) },
  key: { key: check.string, isDown: boolean },
};

export const HARDWARE_FIELDS: check.Fields = {
  hardware: boolean,
  tv: oneOf(TVS),
  frames: wholeNumber(),
  input: check.listOf(check.objectWith({ frame: wholeNumber() })),
  onAudio: check.callback,
};

/** These are not among the fields, because `check.options` would turn their bytes into arrays. */
export function checkHardwareFiles(options: HardwareOptions): HardwareOptions {
  const [rom, cartridge, disk] = (["rom", "cartridge", "disk"] as const).map((key) => {
    check.optional(check.bytes)(options[key], `options.${key}`);
    return options[key] ?? undefined;
  });
  return { rom, cartridge, disk };
}

/** Gives a copy, which the caller cannot change any more. */
export function checkedInput<Given extends Input>(hardware: HardwareControls, input: Given, name: string): Given {
  check.objectWith({ kind: oneOf(Object.keys(INPUT_FIELDS)) })(input, name);
  check.objectWith(INPUT_FIELDS[input.kind])(input, name);
  if (input.kind === "key" && !hardware.hasKey(input.key)) {
    throw new RangeError(`${name}.key: the machine has no key ${JSON.stringify(input.key)}`);
  }
  return { ...input, ...(input.kind === "stick" && { directions: [...input.directions] }) };
}

export function addArgumentChecks(hardware: HardwareControls): void {
  const [input, stepBack] = [hardware.input.bind(hardware), hardware.stepBack.bind(hardware)];
  hardware.input = (given) => input(checkedInput(hardware, given, "input"));
  hardware.stepBack = (count) => {
    check.optional(wholeNumber())(count, "count");
    return stepBack(count ?? undefined);
  };
}

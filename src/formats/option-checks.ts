// Checks of the library's options, for callers in plain JavaScript, whom no type stops. An option may be left out.

import { alternatives } from "../base/text.js";
import { LAST_ADDRESS } from "./addresses.js";

export function checkChoice(option: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new RangeError(`the option ${option} takes ${alternatives(choices)}, not "${value}"`);
}

export function checkAddress(option: string, value: number | undefined): void {
  if (value === undefined || (Number.isInteger(value) && value >= 0 && value <= LAST_ADDRESS)) return;
  throw new RangeError(`the option ${option} takes a number from 0 to ${LAST_ADDRESS}, not ${JSON.stringify(value)}`);
}

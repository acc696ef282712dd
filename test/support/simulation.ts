// Programs for the simulator's tests, assembled in this process.
import { expect } from "vitest";
import { targetOfBuild } from "../../src/debug/target.js";
import { mainFileOf, settingsOf } from "../../src/driver/assemble.js";
import { build } from "../../src/driver/build.js";
import { PlainComputer } from "../../src/machines/plain-computer.js";

export function bytesOf(hex) {
  return Uint8Array.from(hex.match(/\w\w/g) ?? [], (digits) => Number.parseInt(digits, 16));
}

export function programAt(address, bytes) {
  return { segments: [{ loadAddress: address, runAddress: address, bytes }], start: undefined, inits: [] };
}

/** A target, with `boot` to load it. The source is xasm unless the options say otherwise. */
export function targetOf(source, options = { dialect: "xasm" }) {
  const result = build(mainFileOf(source, { fileName: "main" }), { ...settingsOf(options), wantsAnalysis: true });
  expect(result.diagnostics.filter(({ severity }) => severity === "error").map(({ message }) => message)).toEqual([]);
  const target = targetOfBuild(result);
  const { program, machine, cpu } = target;
  return { ...target, boot: (more = {}) => new PlainComputer(program, { machine, cpu, ...more }) };
}

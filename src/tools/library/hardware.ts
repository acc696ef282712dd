// What the library offers around the hardware: pictures and sound as files, scripts of input, and the profile.

import { utf8Bytes } from "../../base/text.js";
import type { FrameProfile } from "../../debug/frame-profile.js";
import { readInputScript } from "../../debug/input-script.js";
import { Profile } from "../../debug/profile.js";
import { SourceMap } from "../../debug/source-map.js";
import { type LocatedDiagnostic, located } from "../../diagnostics/presentation.js";
import { readPng, writePng } from "../../formats/generic/png.js";
import { writeWav } from "../../formats/generic/wav.js";
import type { DebugSymbol } from "../../formats/symbols/debug-info.js";
import { HardwareComputer } from "../../machines/hardware/hardware-computer.js";
import { type InputEvent, type Picture, SAMPLE_RATE } from "../../machines/hardware/types.js";
import type { Simulator } from "../../machines/simulator.js";
import * as check from "./type-checks.js";

const LARGEST_PALETTE = 3 * 256;
const checkPicture = check.objectWith({
  width: check.number,
  height: check.number,
  pixels: check.bytes,
  palette: check.bytes,
});
const checkSamples = check.kind("an Int16Array", (value) => check.classOf(value) === "Int16Array");
const checkSymbol = check.objectWith({ name: check.string, value: check.number, scope: check.string });

export function encodePng(picture: Picture): Uint8Array {
  checkPicture(picture, "picture");
  const { width, height, pixels, palette } = picture;
  if (![width, height].every((size) => Number.isInteger(size) && size > 0) || pixels.length !== width * height) {
    throw new RangeError(`a picture of ${width} by ${height} cannot have ${pixels.length} pixels`);
  }
  if (
    palette.length % 3 !== 0 ||
    palette.length > LARGEST_PALETTE ||
    pixels.some((index) => 3 * index >= palette.length)
  ) {
    throw new RangeError("picture.palette must have three bytes for each colour, and 256 colours at most");
  }
  return writePng(picture);
}

/** Throws unless the file is an indexed PNG of 8 bits a pixel. */
export function decodePng(file: Uint8Array): Picture {
  check.bytes(file, "file");
  return readPng(file);
}

/** Takes what `onAudio` was given. */
export function encodeWav(sound: readonly Int16Array[]): Uint8Array {
  check.listOf(checkSamples)(sound, "sound");
  return writeWav([...sound], SAMPLE_RATE);
}

/** Whether a key exists depends on the machine, so `createSimulator` checks that. */
export function parseInput(
  script: string | Uint8Array,
  fileName = "input",
): { readonly events: readonly InputEvent[]; readonly diagnostics: readonly LocatedDiagnostic[] } {
  check.textOrBytes(script, "script");
  check.string(fileName, "fileName");
  const { events, errors } = readInputScript(
    fileName,
    typeof script === "string" ? utf8Bytes(script) : script,
    () => undefined,
  );
  return { events, diagnostics: errors.map((error) => located(error, fileName)) };
}

/** Runs that many more frames, or until the program stops. The symbols name its routines. */
export function profileFrames(
  simulator: Simulator,
  frames: number,
  symbols: readonly DebugSymbol[] = [],
): FrameProfile | undefined {
  if (!(simulator instanceof HardwareComputer)) throw new TypeError("simulator must be one that has the hardware");
  check.number(frames, "frames");
  if (!Number.isInteger(frames) || frames < 0) throw new RangeError(`frames must be a whole number, not ${frames}`);
  check.listOf(checkSymbol)(symbols, "symbols");
  const profile = new Profile(simulator, new SourceMap([...symbols]));
  const end = simulator.hardware.frame + frames;
  while (simulator.hardware.frame < end && profile.step() === undefined);
  return profile.frames();
}

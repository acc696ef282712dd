// A build or a binary goes in, and out come the files that an emulator loads. They lie in a temporary folder of their
// own, so that no file of the user's is replaced, and a second run does not disturb the first.

import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { baseName, extensionOf, withExtension } from "../../../base/paths.js";
import { assemblyOf } from "../../../driver/assembly.js";
import type { Build } from "../../../driver/build.js";
import { isCrt } from "../../../formats/commodore/cartridge.js";
import { readPrg, startsWithSysLine } from "../../../formats/commodore/prg.js";
import { entryOf } from "../../../formats/generic/memory-image.js";
import { OUTPUT_FORMATS } from "../../../formats/output-formats.js";
import { detectFormat } from "../../../formats/program-file.js";
import type { DebugInfo } from "../../../formats/symbols/debug-info.js";
import { SYMBOL_FORMATS } from "../../../formats/symbols/symbol-formats.js";
import { aboutFile, quietly, tryingTo } from "../../system/command-error.js";
import { withoutDrive } from "../../system/drive-host.js";
import { Writer } from "../../system/writer.js";
import type { Recipe } from "../project/recipes.js";
import { type Delivery, EMULATORS, type Emulator } from "./emulators.js";

/** A program as a file, with its segments and symbols. */
export interface Payload {
  readonly bytes: Uint8Array;
  readonly format: string;
  readonly info: DebugInfo;
  /** A binary that the user named is loaded from where it is, so that what a program saves on its disk stays. */
  readonly path?: string;
}

export function payloadOfBuild(build: Build): Payload {
  const { output: bytes, format, program } = build.outcome!;
  const info = { ...assemblyOf(build), ...program };
  // A cartridge's code cannot run as a PRG.
  if (isCrt(build.output)) return { bytes: build.output, format: "crt", info };
  // A source may write the headers of a file as data.
  return { bytes, format: format === "raw" ? detectFormat(bytes) : format, info };
}

export function machineOfFormat(format: string): string | undefined {
  return Object.values(EMULATORS).find(({ formats }) => formats.includes(format))?.machine;
}

function sysAddressOf(file: Uint8Array, info: DebugInfo): number | undefined {
  return startsWithSysLine(file) ? undefined : (info.start ?? entryOf(readPrg(file)));
}

export interface Delivered extends Delivery {
  remove(): void;
}

export function deliver(payload: Payload, emulator: Emulator, { source, tv }: Recipe): Delivered {
  const { info } = payload;
  const name = baseName(withoutDrive(source));
  const [usual] = emulator.formats;
  const isLoadable = emulator.formats.includes(payload.format);
  const format = isLoadable ? payload.format : usual;
  const converted = (): Uint8Array =>
    OUTPUT_FORMATS[usual].write(info, name.slice(0, name.length - extensionOf(name).length));
  const bytes = isLoadable ? payload.bytes : aboutFile(source, converted);
  const sys = format === "prg" ? aboutFile(source, () => sysAddressOf(bytes, info)) : undefined;

  const folder = tryingTo(`make a folder in ${os.tmpdir()}`, () =>
    fs.mkdtempSync(path.resolve(os.tmpdir(), "poly65-")),
  );
  const remove = (): void => quietly(() => fs.rmSync(folder, { recursive: true, force: true }));
  // VICE reads what follows a colon as a name inside a disk image.
  const copy = path.join(folder, withExtension(name.replaceAll(":", "-"), `.${format}`));
  const file = isLoadable && payload.path !== undefined ? path.resolve(payload.path) : copy;
  const symbolFormat = SYMBOL_FORMATS[emulator.symbols];
  const symbols = withExtension(copy, symbolFormat.extension);
  try {
    const outputs = [{ path: symbols, content: symbolFormat.write(info, { path: file, bytes }) }];
    new Writer([]).write(file === copy ? [{ path: file, content: bytes }, ...outputs] : outputs);
  } catch (error) {
    remove();
    throw error;
  }
  return { file, format, symbols, sys, tv, remove };
}

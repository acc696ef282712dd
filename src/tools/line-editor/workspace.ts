// What the editor's commands work on: the program, the Atari's memory, and the last assembly into that memory.

import type { Program as Loadable, Segment } from "../../base/segment.js";
import { sameBytes } from "../../base/text.js";
import { notesIn } from "../../diagnostics/diagnostic.js";
import type { PassResult } from "../../engine/pass-result.js";
import { MEMORY_SIZE } from "../../formats/addresses.js";
import { spellLines } from "../../formats/atari/mac65/list.js";
import { type SavedLine, writeSavedFile } from "../../formats/atari/mac65/saved-file.js";
import { inCapitals } from "../../formats/disk.js";
import { type Devices, EditorError, ERROR } from "./devices.js";
import { type Entered, Program } from "./program.js";

/** Yields a prompt, and gets the line that is typed after it. */
export type Dialogue = Generator<string, void, string>;

/** The named parts of a command. */
export type Parts = Readonly<Record<string, string | undefined>>;

export type Exit = { readonly to: "dos" } | { readonly to: "debugger"; readonly workspace: Workspace };

export class Workspace {
  program = new Program();
  /** Where an Atari would keep the program. It is not kept there, so nothing can overwrite it. */
  lowestAddress = 0x2000;
  readonly memory = new Uint8Array(MEMORY_SIZE);
  /** The parts of memory that have been written, in order. Their bytes are those of `memory`, as it is now. */
  readonly written: Segment[] = [];
  /** Where the code that was last assembled or loaded into memory begins, and its assembly if it had one. */
  latest: { readonly start: number; readonly result: PassResult | undefined } | undefined = undefined;
  exit: Exit | undefined = undefined;
  /** The program as it was when a file last held all of it. */
  private saved: Uint8Array = new Uint8Array();

  constructor(readonly devices: Devices) {}

  get hasUnsavedWork(): boolean {
    return this.program.lines.length > 0 && !sameBytes(this.saved, writeSavedFile(this.program.lines));
  }

  markSaved(): void {
    this.saved = writeSavedFile(this.program.lines);
  }

  store(address: number, bytes: ArrayLike<number>): void {
    this.memory.set(bytes, address);
    const view = this.memory.subarray(address, address + bytes.length);
    this.written.push({ loadAddress: address, runAddress: address, bytes: view });
  }

  load({ segments, start }: Loadable, result: PassResult | undefined): void {
    for (const { loadAddress, bytes } of segments) this.store(loadAddress, bytes);
    if (segments[0]) this.latest = { start: start ?? segments[0].loadAddress, result };
  }

  /** Shows the line on the screen, as LIST would if it began with it. */
  list(line: SavedLine): void {
    this.devices.print(spellLines([line], "numbered")[0]!);
  }

  /** Shows a line that has just been entered, if it failed the syntax check. */
  showIfWrong(entered: Entered | undefined): void {
    if (entered?.diagnostic === undefined) return;
    this.list(entered.line);
    this.devices.explain([entered.diagnostic, ...notesIn(entered.diagnostic)].map(({ message }) => message).join("; "));
  }

  /** The screen stands in for the printer. */
  writeText(file: string | undefined, lines: readonly string[]): void {
    if (file !== undefined && !/^[EPS]\d?:/i.test(file)) return this.devices.writeText(diskFile(file), lines);
    for (const line of ["", ...lines]) this.devices.print(line);
  }
}

/** The two decimal numbers that a command may have, rounded. */
export function numbersIn({ first, second }: Parts): (number | undefined)[] {
  return [first, second].map((text) => (text === undefined ? undefined : Math.round(Number(text))));
}

export function isOnDrive(file: string): boolean {
  return /^D\d?:/i.test(file);
}

/** Gives the name in capitals, as MAC/65 hands it to DOS. */
export function diskFile(file: string): string {
  if (isOnDrive(file)) return inCapitals(file);
  throw new EditorError(ERROR.noDevice, "this needs a file on a drive, such as #D:GAME.M65");
}

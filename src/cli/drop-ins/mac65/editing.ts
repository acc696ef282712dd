// Runs the line editor until the user leaves it.

import { LIMITS } from "../../../base/limits.js";
import { SourceMap } from "../../../debug/source-map.js";
import { publicSymbols } from "../../../driver/assembly.js";
import type { Computer } from "../../../machines/computer.js";
import { PlainComputer } from "../../../machines/plain-computer.js";
import type { TerminalHooks } from "../../../machines/simulator.js";
import { LineEditor } from "../../../tools/line-editor/editor.js";
import type { Exit, Workspace } from "../../../tools/line-editor/workspace.js";
import { debug } from "../../commands/simulation/debugging.js";
import { InputLines } from "../../system/input-lines.js";
import { isTerminal, STDIN, STDOUT } from "../../system/streams.js";
import type { HostDevices } from "./devices.js";
import { type Keyboard, PipeKeyboard, TerminalKeyboard } from "./keyboard.js";

/** The debugger gets a copy of memory, so that a program that runs wild costs nothing. */
async function debugMemory({ latest, written }: Workspace, devices: HostDevices, lines: InputLines): Promise<void> {
  const start = latest?.start ?? written[0]?.loadAddress;
  if (start === undefined) return devices.explain("memory is empty: ASM fills it under .OPT OBJ, and so does BLOAD");
  const result = latest?.result;
  const map = result ? new SourceMap(publicSymbols(result), result) : new SourceMap([]);
  const boot = (terminal: TerminalHooks): Computer =>
    new PlainComputer(
      { segments: written, start, inits: [] },
      { machine: "atari", cpu: "65c02", files: devices.drives, ...terminal },
    );
  await debug({ name: "memory", map, maxCycles: LIMITS.cyclesInRun, boot }, lines);
}

/** A script is not asked, because its next line is no answer. A second Ctrl-D means yes. */
async function mayLeave(editor: LineEditor, keyboard: Keyboard): Promise<boolean> {
  if (!editor.hasUnsavedWork || !isTerminal(STDIN)) return true;
  const answer = await keyboard.read("The program is not saved. Leave anyway (Y/N)? ");
  return typeof answer === "string" ? answer === "end" : /^\s*y(?:es)?\s*$/i.test(answer.line);
}

export async function edit(devices: HostDevices, banner: string): Promise<void> {
  const lines = new InputLines();
  const isInteractive = isTerminal(STDIN) && isTerminal(STDOUT);
  const keyboard = isInteractive ? new TerminalKeyboard() : new PipeKeyboard(lines);
  devices.print(isInteractive ? `${banner}. HELP lists the commands, and DOS leaves.` : banner);
  const editor = new LineEditor(devices);
  for (;;) {
    const typed = await keyboard.read(editor.prompt);
    let exit: Exit | undefined = { to: "dos" };
    if (typeof typed !== "string") exit = editor.type(typed.line);
    else if (typed === "break" || editor.isAsking) exit = editor.interrupt();
    if (exit === undefined) continue;
    if (exit.to === "debugger") {
      keyboard.release();
      await debugMemory(exit.workspace, devices, lines);
    } else if (await mayLeave(editor, keyboard)) break;
    editor.interrupt();
  }
  keyboard.release();
}

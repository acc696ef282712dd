// MAC/65's line editor. Typed lines go in one at a time; the screen and the files are reached through `Devices`.
// A command that asks for more lines, as NUM does, is a generator that yields its prompt.

import { ERROR_MARK, errorName } from "../../dialects/mac-family/mac65/errors.js";
import { typedLine } from "../../dialects/mac-family/mac65/lines.js";
import { DosError } from "../../formats/atari/disk/dos-error.js";
import { COMMANDS } from "./commands.js";
import { type Devices, EditorError } from "./devices.js";
import { type Dialogue, type Exit, Workspace } from "./workspace.js";

export class LineEditor {
  /** What stands before the cursor while a command waits for a line. */
  prompt = "";
  private readonly workspace: Workspace;
  private dialogue: Dialogue | undefined = undefined;

  constructor(private readonly devices: Devices) {
    this.workspace = new Workspace(devices);
    this.showReady();
  }

  /** Whether a command is waiting for a line. */
  get isAsking(): boolean {
    return this.dialogue !== undefined;
  }

  get hasUnsavedWork(): boolean {
    return this.workspace.hasUnsavedWork;
  }

  /** Tells where the user wants to go, if it is out of the editor. After the debugger, the editor can go on. */
  type(text: string): Exit | undefined {
    this.workspace.exit = undefined;
    try {
      if (this.dialogue) this.proceed(this.dialogue, text);
      else if (text.trim() !== "") this.execute(text);
    } catch (error) {
      if (!(error instanceof EditorError || error instanceof DosError)) throw error;
      this.endDialogue();
      this.devices.print(ERROR_MARK + errorName(error instanceof DosError ? error.status : error.number));
      this.devices.explain(error.message);
    }
    return this.workspace.exit;
  }

  /** Does what the BREAK key does. */
  interrupt(): undefined {
    this.endDialogue();
    this.showReady();
  }

  private execute(text: string): void {
    const line = typedLine(text);
    if (line.ownNumber !== undefined)
      return this.workspace.showIfWrong(this.workspace.program.enter(line.ownNumber, line));
    for (const { pattern, start } of COMMANDS) {
      const parts = pattern.exec(text.trim());
      if (parts === null) continue;
      const dialogue = start(this.workspace, parts.groups ?? {});
      if (dialogue) this.proceed(dialogue, "");
      else if (this.workspace.exit === undefined) this.showReady();
      return;
    }
    this.devices.print("WHAT?");
    const usage = COMMANDS.find(({ word }) => word === /^\s*([a-z]+|\?)/i.exec(text)?.[1]?.toUpperCase())?.usage;
    this.devices.explain(usage ? `write ${usage}` : "a line begins with a number, or is a command: HELP lists them");
    this.showReady();
  }

  private proceed(dialogue: Dialogue, answer: string): undefined {
    const next = dialogue.next(answer);
    if (next.done) return this.interrupt();
    this.dialogue = dialogue;
    this.prompt = next.value;
  }

  private endDialogue(): void {
    this.dialogue = undefined;
    this.prompt = "";
  }

  private showReady(): void {
    this.devices.print("");
    this.devices.print(this.workspace.program.isText ? "TEXTMODE" : "EDIT");
  }
}

// What the adapter needs from the command that runs it: a program on a machine, and the way to its files.

import type { Backend } from "../../debug/backend.js";
import { Diagnostic, notesIn } from "../../diagnostics/diagnostic.js";

/** Sends text to the editor's console. "stdout" is what the program prints. */
export type Print = (text: string, category: "stdout" | "stderr" | "console") => void;

export interface Launch {
  readonly backend: Backend;
  /** An emulator in another process may be lost at any time, even while it stands still. This then gives the reason. */
  readonly lost?: Promise<string>;
  readonly stopsOnEntry: boolean;
  /** Whether breakpoints are ignored, and any stop ends the session. */
  readonly isPlainRun: boolean;
  /** Whether the editor shows the picture, so that the machine keeps to its real speed. */
  readonly showsScreen: boolean;
  /** The file of a source, if an editor would show its lines. One that is tokenized or in a disk image has none. */
  pathOf(sourceName: string): string | undefined;
  isFileOf(sourceName: string, path: string): boolean;
}

export interface Surroundings {
  /** Takes the arguments of the `launch` request, unchecked. */
  launch(settings: object, print: Print): Promise<Launch>;
  /** Puts into words what a launch or a machine has thrown. */
  explain(thrown: unknown): string;
}

/** Throwing this fails the request, with the message for the user. */
export function refusal(message: string): Diagnostic {
  return new Diagnostic("usage", message, undefined);
}

/** The first note has the hint, such as the name that was meant. */
export function diagnosticText(diagnostic: Diagnostic): string {
  return [diagnostic, ...notesIn(diagnostic).slice(0, 1)].map(({ message }) => message).join("; ");
}

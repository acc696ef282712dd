// Lines of the program as the editor names them, and back. A source that no editor could open is sent as text.

import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { memoized } from "../../base/memoized.js";
import { baseName } from "../../base/paths.js";
import { lineText } from "../../debug/rows.js";
import type { Line } from "../../source/source.js";
import { linesOf } from "../debugger/listings.js";
import { type Launch, refusal } from "./launch.js";

export class Sources {
  /** A source's reference is its index here, plus 1. */
  private readonly names: readonly string[];
  private readonly described = memoized((name: string): Dap.Source => {
    const path = this.launch.pathOf(name);
    return { name: baseName(name), ...(path ? { path } : { sourceReference: this.names.indexOf(name) + 1 }) };
  });

  constructor(
    private readonly launch: Launch,
    /** The number that the editor gives to the first line of a file. */
    private readonly firstLine: number,
  ) {
    this.names = [...launch.backend.map.beginnings.bytes().keys()];
  }

  locate(line: Line): { source: Dap.Source; line: number } {
    return { source: this.described(line.source.name), line: line.number - 1 + this.firstLine };
  }

  lineNumber(editorLine: number): number {
    return editorLine + 1 - this.firstLine;
  }

  /** A file has several names if the program includes it by several paths. */
  namesOf({ path, sourceReference }: Dap.Source): string[] {
    return this.names.filter((name, index) =>
      sourceReference ? sourceReference === index + 1 : path !== undefined && this.launch.isFileOf(name, path),
    );
  }

  text(wanted: Dap.Source): string {
    const [name = ""] = this.namesOf(wanted);
    const source = this.launch.backend.map.beginnings.bytes().get(name)?.[0]?.line.source;
    if (source === undefined) throw refusal("the program has no such source");
    return `${linesOf(source).map(lineText).join("\n")}\n`;
  }
}

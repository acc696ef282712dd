// MAC/65's screen and disks on this machine: the standard streams, and the drives. A drive that has not been set up is
// D1, which by default is the current folder.

import { latin1Bytes, printable, utf8Text } from "../../../base/text.js";
import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { FoundFile, Host } from "../../../engine/files.js";
import { DosError } from "../../../formats/atari/disk/dos-error.js";
import { hasWildcard } from "../../../formats/atari/disk/names.js";
import { textFileOf } from "../../../formats/atari/mac65/list.js";
import type { Devices } from "../../../tools/line-editor/devices.js";
import { fileInDrive, hostWith } from "../../system/drive-host.js";
import { Drives } from "../../system/drives.js";
import { isSameFile } from "../../system/files.js";
import { isTerminal, printError, STDOUT, write } from "../../system/streams.js";
import { printDiagnostics } from "./messages.js";

/** A terminal gets inverse video as such, and no control characters. */
function forTerminal(text: string): string {
  const inverse = (character: string): string =>
    `\x1b[7m${printable(String.fromCharCode(character.charCodeAt(0) & 0x7f))}\x1b[27m`;
  const decoded = utf8Text(latin1Bytes(text));
  if (decoded !== undefined) return printable(decoded);
  return text.replace(/./gs, (character) => (character >= "\x80" ? inverse(character) : printable(character)));
}

export class HostDevices implements Devices {
  readonly host: Host;
  readonly drives: Drives;
  private isOnTerminal: boolean | undefined = undefined;

  /** Takes the values of `--drive`. */
  constructor(readonly mounts: readonly string[]) {
    this.drives = new Drives(mounts);
    this.host = hostWith(this.drives);
  }

  print(text: string): void {
    this.isOnTerminal ??= isTerminal(STDOUT);
    write(STDOUT, this.isOnTerminal ? `${forTerminal(text.replace(/^\f/, ""))}\n` : latin1Bytes(`${text}\n`));
  }

  explain(message: string): void {
    printError(printable(`  ${message}`));
  }

  report(diagnostics: readonly Diagnostic[]): void {
    printDiagnostics(diagnostics, "memory");
  }

  find(name: string): FoundFile {
    const file = fileInDrive(this.drives, this.mounted(name));
    if (file === undefined) throw new DosError("notFound", `there is no file ${name}`);
    return file;
  }

  write(name: string, content: Uint8Array): void {
    // DOS would replace the first file that matches.
    if (hasWildcard(name)) throw new DosError("badName", `${name} has a wildcard, and names no one file`);
    this.drives.write(this.mounted(name), content);
  }

  /** Text in an image is for an Atari to read, and has its line ends. */
  writeText(name: string, lines: readonly string[]): void {
    this.write(name, textFileOf(lines, this.drives.isImage(this.mounted(name))));
  }

  protect(name: string, sources: readonly FoundFile[]): void {
    const { drives } = this;
    const target = this.mounted(name);
    const path = drives.hostPath(target);
    const bare = (atariName: string): string => atariName.replace(/^.*?:/, "").toUpperCase();
    const isSame = (source: FoundFile): boolean =>
      isSameFile(path, source.image ?? source.path) &&
      (source.image === undefined || bare(source.path) === bare(target));
    if (sources.some(isSame)) throw new DosError("locked", `writing ${name} would overwrite a source`);
  }

  private mounted(name: string): string {
    return this.drives.isMounted(name) ? name : name.replace(/^#?D\d:/i, "D:");
  }
}

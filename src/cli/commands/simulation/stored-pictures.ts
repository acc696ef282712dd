// The pictures that tests compare the screen with, as files beside the source that names them.

import path from "node:path";
import { withExtension } from "../../../base/paths.js";
import { type IndexedImage, isPng, writePng } from "../../../formats/generic/png.js";
import { type Span, writtenSpan } from "../../../source/source.js";
import type { Pictures } from "../../../tools/test-runner/expectations.js";
import { CommandError, recovering, tryingTo } from "../../system/command-error.js";
import { readIfPresent } from "../../system/files.js";
import { printError } from "../../system/streams.js";
import type { Writer } from "../../system/writer.js";

function fileOf(name: string, place: Span): string {
  return path.isAbsolute(name) ? name : path.join(path.dirname(writtenSpan(place).line.source.name), name);
}

export class StoredPictures implements Pictures {
  /** Two tests that see different screens must not both have theirs accepted under one name. */
  private readonly accepted = new Set<string>();

  constructor(
    private readonly writer: Writer,
    private readonly accepts: boolean,
  ) {}

  read(name: string, place: Span): Uint8Array | undefined {
    const file = fileOf(name, place);
    return tryingTo(`read ${file}`, () => readIfPresent(file));
  }

  keep(name: string, place: Span, seen: IndexedImage): string | undefined {
    const file = fileOf(name, place);
    const seenFile = withExtension(file, ".seen.png");
    return recovering(
      () => {
        if (!this.accepts || this.accepted.has(file)) {
          this.write(seenFile, seen);
          const advice = this.accepts ? "another screen has just been accepted under that name" : "--accept stores it";
          return `the screen is in ${seenFile}; ${advice}`;
        }
        this.write(file, seen);
        this.accepted.add(file);
        if (isPng(this.read(withExtension(name, ".seen.png"), place))) this.writer.removeStale(seenFile);
        printError(`poly65: accepted ${file}`);
        return undefined;
      },
      ({ message }) => message,
    );
  }

  private write(file: string, picture: IndexedImage): void {
    const checkEarlier = (earlier: Uint8Array): void => {
      if (!isPng(earlier)) throw new CommandError(`cannot write ${file}: it would replace a file that is no PNG`);
    };
    this.writer.write([{ path: file, content: writePng(picture), checkEarlier }], { makesFolders: true });
  }
}

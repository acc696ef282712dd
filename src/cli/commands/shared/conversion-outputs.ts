// The files of a conversion, as outputs. The user names only the main one, so the others may replace nothing but what
// an earlier run wrote for the same main file, and nobody has edited since. To tell that, the first line of each ends
// in a seal: a checksum of the main file's name and of the text.

import { createHash } from "node:crypto";
import { folderOf } from "../../../base/paths.js";
import { latin1Bytes, latin1Text } from "../../../base/text.js";
import type { OutputFile } from "../../../tools/converter/output-files.js";
import { CommandError } from "../../system/command-error.js";
import { readInput, statusOf } from "../../system/files.js";
import type { Output } from "../../system/writer.js";

const SEAL = /(?<=^.*) \[[0-9a-f]{8}\](?=\r?\n)/;

function sealed(text: string, mainName: string): string {
  const checksum = createHash("sha256").update(`${mainName}\n${text}`).digest("hex").slice(0, 8);
  return text.replace("\n", ` [${checksum}]\n`);
}

/** Gives no output if the file is there already. */
function outputBeside(path: string, { bytes, isBinary }: OutputFile, mainName: string): Output[] {
  const text = latin1Text(bytes);
  const wanted = isBinary ? text : sealed(text, mainName);
  const earlier = statusOf(path)?.isFile() ? latin1Text(readInput(path)) : undefined;
  if (earlier === wanted || earlier === text) return [];
  // Two programs now depend on this file, so it loses its seal and neither may change it.
  if (!isBinary && earlier?.replace(SEAL, "") === text) return [{ path, content: bytes }];
  const checkEarlier = (content: Uint8Array): void => {
    const found = latin1Text(content);
    if (SEAL.test(found) && found === sealed(found.replace(SEAL, ""), mainName)) return;
    const cause = SEAL.test(found) ? "it was edited, or converted for another program" : "another file is in the way";
    throw new CommandError(`cannot write ${path}: ${cause}; remove it, or convert into another folder`);
  };
  return [{ path, content: latin1Bytes(wanted), checkEarlier }];
}

/** Takes the main file first, and gives it last. */
export function conversionOutputs([main, ...others]: readonly OutputFile[], mainPath: string): Output[] {
  const beside = others.flatMap((file) => outputBeside(folderOf(mainPath) + file.name, file, main!.name));
  return [...beside, { path: mainPath, content: main!.bytes }];
}

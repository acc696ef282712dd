// A project as one word of text and back, for a link and for the browser's storage: JSON, gzip, base64url.

import { latin1Bytes, latin1Text, utf8Bytes, utf8Text } from "../../../src/base/text.js";
import { gunzip, gzip } from "../../../src/formats/atari/emulator-state/gzip.js";
import { FormatError } from "../../../src/formats/format-error.js";
import { fileAt, type Project, withFiles } from "./project.js";

/** Links are kept for years, so fields may be added to this, but never changed. */
interface Packed extends Omit<Project, "files"> {
  /** A path, and a character for each byte. */
  readonly files: readonly (readonly [string, string])[];
}

export function pack({ files, main, dialect, cpu, machine }: Project): string {
  const packed: Packed = {
    files: files.map(({ path, bytes }) => [path, latin1Text(bytes)]),
    main,
    dialect,
    cpu,
    machine,
  };
  const base64 = btoa(latin1Text(gzip(utf8Bytes(JSON.stringify(packed)))));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function isPacked(value: unknown): value is Packed {
  const { files, main, dialect, cpu, machine } = Object(value) as Record<keyof Packed, unknown>;
  const isText = (each: unknown): boolean => typeof each === "string";
  const isFile = (file: unknown): boolean => Array.isArray(file) && file.length === 2 && file.every(isText);
  const settings = [dialect, cpu, machine].filter((setting) => setting !== undefined);
  return Array.isArray(files) && files.every(isFile) && [main, ...settings].every(isText);
}

function parse(word: string): unknown {
  try {
    const zipped = latin1Bytes(atob(word.replaceAll("-", "+").replaceAll("_", "/")));
    return JSON.parse(utf8Text(gunzip(zipped)) ?? "");
  } catch (error) {
    throw error instanceof FormatError ? error : new FormatError("it is damaged or cut off");
  }
}

/** Throws a FormatError that says what is wrong. */
export function unpack(word: string): Project {
  const packed = parse(word);
  if (isPacked(packed)) {
    const { main, dialect, cpu, machine } = packed;
    const files = packed.files.map(([path, text]) => ({ path, bytes: latin1Bytes(text) }));
    const project = withFiles({ files: [], main, dialect, cpu, machine }, files);
    if (fileAt(project, main)) return project;
  }
  throw new FormatError("it holds no program");
}

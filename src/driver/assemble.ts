// The library's way in: options as a caller writes them, turned into the settings of a build.

import { utf8Bytes } from "../base/text.js";
import type { Cpu } from "../cpu/instruction-set.js";
import type { FoundFile, Host } from "../engine/files.js";
import type { FormatName } from "../formats/output-formats.js";
import { type Assembly, assemblyOf } from "./assembly.js";
import { build } from "./build.js";
import type { DialectName, DialectOptions } from "./registry.js";
import type { Settings } from "./settings.js";

export interface AssembleOptions<Name extends DialectName = DialectName> {
  /** The dialect is detected if it is left out. */
  readonly dialect?: Name | undefined;
  readonly dialectOptions?: DialectOptions[Name] | undefined;
  /** Names the source in diagnostics; includes are also sought beside it. */
  readonly fileName?: string | undefined;
  readonly cpu?: Cpu | undefined;
  /** Each definition is read as the dialect's own `-D` would read it. */
  readonly defines?: Readonly<Record<string, string | number>> | undefined;
  readonly includePaths?: readonly string[] | undefined;
  /** The format of `output`. The default is what the dialect's original writes. */
  readonly format?: FormatName | undefined;
  readonly listing?: boolean | undefined;
  /** Gives undefined for a file that does not exist. Without it no file is read. */
  readonly readFile?: ((path: string) => Uint8Array | string | undefined) | undefined;
}

function fileOf(path: string, content: Uint8Array | string): FoundFile {
  return { path, bytes: typeof content === "string" ? utf8Bytes(content) : content };
}

export function mainFileOf(source: Uint8Array | string, { fileName }: AssembleOptions): FoundFile {
  return fileOf(fileName ?? "source", source);
}

export function settingsOf(options: AssembleOptions): Settings {
  const { dialect, cpu, includePaths, format, readFile } = options;
  const host: Host = {
    read(path) {
      const content = readFile?.(path) ?? undefined;
      return content === undefined ? undefined : fileOf(path, content);
    },
  };
  const defines = Object.entries(options.defines ?? {}).map(([name, value]) => [name, String(value)] as const);
  const dialectOptions = { ...options.dialectOptions };
  return { host, dialect, dialectOptions, cpu, defines, includePaths, format, wantsListing: options.listing };
}

/** Assembles one program. A string is taken as UTF-8. Bad source never throws: it gives diagnostics. */
export function assemble<Name extends DialectName>(
  source: Uint8Array | string,
  options: AssembleOptions<Name> = {},
): Assembly {
  return assemblyOf(build(mainFileOf(source, options), settingsOf(options)));
}

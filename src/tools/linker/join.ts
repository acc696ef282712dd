// The second half of linking: the modules move to their places, each undefined name is looked up among the globals
// of them all, and their parts are joined into one module.

import { ByteBuffer } from "../../base/byte-buffer.js";
import { latin1Text, utf8Bytes } from "../../base/text.js";
import type { O65Contents, O65Global, O65Module, O65Relocation } from "../../formats/o65/module.js";
import type { LinkConflict } from "./conflicts.js";
import type { Layout } from "./layout.js";
import { addAt, moveModule } from "./move.js";

/** Padding is made of NOPs, so that code may run on from one module into an aligned one. */
const PADDING_BYTE = 0xea;

export interface NameOptions {
  /** The names that may stay undefined, or true for any. */
  readonly allowUndefined?: boolean | readonly string[];
  /** The globals to keep. All are kept if this is left out. */
  readonly exports?: readonly string[];
}

/** For each undefined name of a module: its definition, or its index among the names that stay undefined. */
type Bindings = readonly (O65Global | number)[];

/** Encodes a name as a module holds it. */
function nameInFile(name: string): string {
  return latin1Text(utf8Bytes(name));
}

/** Fills in an entry's undefined name. A constant needs no entry afterwards. */
function resolve(bytes: Uint8Array, entry: O65Relocation, bindings: Bindings): O65Relocation | undefined {
  if (entry.target !== "undefined") return entry;
  const binding = bindings[entry.nameIndex]!;
  if (typeof binding === "number") return { ...entry, nameIndex: binding };
  const filled = addAt(bytes, entry, binding.value);
  return binding.target === "absolute" ? undefined : { ...filled, target: binding.target, nameIndex: 0 };
}

function joinContents(base: number, parts: readonly O65Contents[], bindings: readonly Bindings[]): O65Contents {
  const bytes = new ByteBuffer();
  const relocations: O65Relocation[] = [];
  parts.forEach((part, index) => {
    const start = part.base - base;
    bytes.fill(start - bytes.length, PADDING_BYTE);
    bytes.bytes(part.bytes);
    for (const entry of part.relocations) {
      const resolved = resolve(bytes.data, { ...entry, offset: start + entry.offset }, bindings[index]!);
      if (resolved !== undefined) relocations.push(resolved);
    }
  });
  return { base, bytes: bytes.toBytes(), relocations };
}

export function join(layout: Layout, options: NameOptions): { module: O65Module; conflicts: readonly LinkConflict[] } {
  const { allowUndefined = false, exports } = options;
  const allowed = new Set(typeof allowUndefined === "boolean" ? [] : allowUndefined.map(nameInFile));
  const moved = layout.placements.map(({ file, module, bases }) => ({ file, module: moveModule(module, bases) }));
  const conflicts: LinkConflict[] = [];
  const globals = new Map<string, O65Global & { readonly file: string }>();
  for (const { file, module } of moved) {
    for (const global of module.globals) {
      const first = globals.get(global.name);
      if (first === undefined) globals.set(global.name, { ...global, file });
      else conflicts.push({ code: "duplicate-global", file, name: global.name, firstFile: first.file });
    }
  }

  // A name that two modules miss is listed twice (link-keeps-all-labels-undefined).
  const undefinedNames: string[] = [];
  const bindings = moved.map(({ file, module }) =>
    module.undefinedNames.map((name) => {
      const global = globals.get(name);
      if (global !== undefined && global.target !== "undefined") return global;
      if (allowUndefined !== true && !allowed.has(name)) conflicts.push({ code: "undefined-label", file, name });
      return undefinedNames.push(name) - 1;
    }),
  );

  const exported = exports?.map(nameInFile) ?? [...globals.keys()];
  for (const name of exported) if (!globals.has(name)) conflicts.push({ code: "missing-export", name });
  const isExported = new Set(exported);

  const { mode, bases, ends } = layout;
  const contents = (name: "text" | "data"): O65Contents => {
    const parts = moved.map(({ module }) => module[name]);
    return joinContents(bases[name], parts, bindings);
  };
  const module: O65Module = {
    mode,
    text: contents("text"),
    data: contents("data"),
    bss: { base: bases.bss, length: ends.bss - bases.bss },
    zero: { base: bases.zero, length: ends.zero - bases.zero },
    stackSize: 0,
    options: moved.flatMap((each) => each.module.options),
    undefinedNames,
    globals: [...globals.values()].filter(({ name }) => isExported.has(name)),
  };
  return { module, conflicts };
}

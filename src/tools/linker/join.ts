// The second half of linking: the modules move to their places, each undefined name is looked up among the globals
// of them all, and their parts are joined into one module.

import { ByteBuffer } from "../../base/byte-buffer.js";
import { latin1Text, utf8Bytes } from "../../base/text.js";
import type { O65Contents, O65Global, O65Module, O65Relocation } from "../../formats/o65/module.js";
import type { Layout, NamedModule } from "./layout.js";
import { addAt, moveModule } from "./move.js";
import type { LinkProblem } from "./problems.js";

/** NOP, so that code may run from one module into an aligned one. */
const PADDING_BYTE = 0xea;

export interface NameOptions {
  /** The names that may stay undefined, or true for any. */
  readonly allowUndefined?: boolean | readonly string[];
  /** The globals to keep. All are kept if this is left out. */
  readonly exports?: readonly string[];
}

interface Definition extends O65Global {
  readonly file: string;
}

/** For each undefined name of a module: its definition, or its index among the names that stay undefined. */
type Bindings = readonly (O65Global | number)[];

/** A name as a module holds it. */
function nameInFile(name: string): string {
  return latin1Text(utf8Bytes(name));
}

class Names {
  readonly problems: LinkProblem[] = [];
  readonly stillUndefined: string[] = [];
  private readonly definitions = new Map<string, Definition>();

  define({ file, module }: NamedModule): void {
    for (const global of module.globals) {
      const first = this.definitions.get(global.name);
      if (first === undefined) this.definitions.set(global.name, { ...global, file });
      else this.problems.push({ code: "duplicate-global", file, name: global.name, firstFile: first.file });
    }
  }

  /** A name that two modules miss is listed twice (link-keeps-all-labels-undefined). */
  bind({ file, module }: NamedModule, isAllowed: (name: string) => boolean): Bindings {
    return module.undefinedNames.map((name) => {
      const definition = this.definitions.get(name);
      if (definition !== undefined && definition.target !== "undefined") return definition;
      if (!isAllowed(name)) this.problems.push({ code: "undefined-label", file, name });
      return this.stillUndefined.push(name) - 1;
    });
  }

  exported(chosen: readonly string[] | undefined): O65Global[] {
    const all = [...this.definitions.values()];
    if (chosen === undefined) return all;
    for (const name of chosen) {
      if (!this.definitions.has(name)) this.problems.push({ code: "missing-export", name });
    }
    const wanted = new Set(chosen);
    return all.filter(({ name }) => wanted.has(name));
  }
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

export function join(layout: Layout, options: NameOptions): { module: O65Module; problems: readonly LinkProblem[] } {
  const { allowUndefined = false, exports } = options;
  const allowed = new Set(typeof allowUndefined === "boolean" ? [] : allowUndefined.map(nameInFile));
  const moved = layout.placements.map(({ file, module, bases }) => ({ file, module: moveModule(module, bases) }));
  const names = new Names();
  for (const each of moved) names.define(each);
  const bindings = moved.map((each) => names.bind(each, (name) => allowUndefined === true || allowed.has(name)));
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
    undefinedNames: names.stillUndefined,
    globals: names.exported(exports?.map(nameInFile)),
  };
  return { module, problems: names.problems };
}

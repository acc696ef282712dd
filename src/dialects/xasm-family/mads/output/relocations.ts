// Notes each place where a relocatable or an external value is stored, for the update blocks that list them.

import type { Emitter } from "../../../../engine/emitter.js";
import type { Section } from "../../../../engine/relocation.js";
import { numberOf, relocationOf, type Value } from "../../../../engine/value.js";
import type { BytePart } from "../../shared/syntax.js";
import type { Feature } from "../assembler.js";

export interface SectionFacts {
  /** A `.reloc` module or an `.extrn` symbol; or a relocatable block or a symbol of SpartaDOS X. */
  readonly format: "reloc" | "sparta";
  /** The least number of bytes that an address in it takes. */
  readonly addressSize: number;
  /** What is taken from an address before it is stored. */
  readonly base: number;
}

export interface RelocationEntry {
  /** What the stored value counts from. */
  readonly target: Section;
  readonly size: number;
  readonly part: BytePart;
  /** The low byte of the address whose high byte is stored. */
  readonly lowByte: number;
  /** Where the value is stored, and in which section, if that is a relocatable one. */
  readonly address: number;
  readonly section: Section | undefined;
}

export class Relocations implements Feature {
  private entries: RelocationEntry[] = [];
  private readonly facts = new Map<Section, SectionFacts>();
  /** A symbol may keep a section from the pass before, so each is made once. */
  private readonly sections = new Map<string, Section>();

  constructor(
    private readonly place: { readonly section: Section | undefined; readonly engine: { emitter: Emitter } },
  ) {}

  startPass(): void {
    this.entries = [];
  }

  section(name: string, isExternal: boolean, facts: SectionFacts): Section {
    const key = `${facts.format} ${isExternal} ${name}`;
    const section = this.sections.get(key) ?? { name, isExternal };
    this.sections.set(key, section);
    this.facts.set(section, facts);
    return section;
  }

  factsOf(value: Value): SectionFacts | undefined {
    const relocation = relocationOf(value);
    return relocation && this.facts.get(relocation.section);
  }

  /** Notes that the next bytes hold this value or a part of it, and gives the number that they are taken from. */
  note(value: Value, size: number, part: BytePart): number {
    const target = relocationOf(value)?.section;
    if (target === undefined) return numberOf(value);
    const { section, engine } = this.place;
    const number = numberOf(value) - this.facts.get(target)!.base;
    this.entries.push({ target, size, part, lowByte: number & 0xff, address: engine.emitter.loadAddress, section });
    return number;
  }

  /** Gives the entries for this section that no update block has listed yet. */
  take(target: Section): RelocationEntry[] {
    const taken = this.entries.filter((entry) => entry.target === target);
    if (taken.length > 0) this.entries = this.entries.filter((entry) => entry.target !== target);
    return taken;
  }
}

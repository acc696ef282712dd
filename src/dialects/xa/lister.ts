// Records what a listing shows, as the statements are executed. Their bytes are read when the holes are filled.

import { latin1Text, utf8Bytes } from "../../base/text.js";
import type { O65Target } from "../../formats/o65/module.js";
import type { Source } from "../../source/source.js";
import type { XaAssembler } from "./assembler.js";
import { Speller } from "./speller.js";
import { Kind, type Statement } from "./syntax.js";

/** The text of each follows that of the one before, in the speller. */
export type Row = Heading | StatementRow;

interface Heading {
  readonly isHeading: true;
  readonly textEnd: number;
}

export interface StatementRow {
  readonly isHeading: false;
  readonly textEnd: number;
  readonly lineNumber: number;
  readonly hasLabels: boolean;
  readonly target: O65Target;
  readonly address: number;
  /** Its bytes in the emitter. */
  readonly offset: number;
  readonly length: number;
  readonly listedBytes: number;
}

export class Lister {
  readonly rows: Row[] = [];
  readonly speller: Speller;
  /** As `.listbytes` has set it; 0 is no limit. */
  listedBytes = 8;
  private heading: string | undefined = undefined;
  /** As they were when the statement at hand began. */
  private target: O65Target = "absolute";
  private offset = 0;

  constructor(private readonly assembler: XaAssembler) {
    this.speller = new Speller(assembler);
  }

  /** xa names the file at each line that is no directive, at the start of a main source and at the end of any other. */
  nameFile(source: Source): void {
    const name = this.assembler.fileNameOf(source);
    if (name === this.heading) return;
    this.heading = name;
    this.speller.escaped(latin1Text(utf8Bytes(name)));
    this.rows.push({ isHeading: true, textEnd: this.speller.text.length });
  }

  begin(): void {
    const { segments, emitter } = this.assembler;
    this.target = segments.region.target;
    this.offset = emitter.length;
    this.speller.forget();
  }

  add(statement: Statement): void {
    if (statement.action?.kind === Kind.Invalid) return;
    const { line, here: address, emitter } = this.assembler;
    const { speller, target, offset, listedBytes } = this;
    speller.spell(statement);
    this.rows.push({
      isHeading: false,
      textEnd: speller.text.length,
      lineNumber: line.number,
      hasLabels: statement.labels.length > 0,
      target,
      address,
      offset,
      length: emitter.length - offset,
      listedBytes,
    });
  }
}

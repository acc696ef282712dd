// Notes which names a line reads and defines, and when each spelling last got a new meaning. replay.ts decides from
// this whether a line has to run again.

import { type Name, NameTable } from "../../../syntax/names.js";
import type { MadsSymbol, Reading } from "./statements.js";

export class NameLog {
  isOpen = false;
  readings: Reading | undefined = undefined;
  readingCount = 0;
  definitionCount = 0;
  declarationCount = 0;
  /** The symbol of the last definition, if the same line is sure to define it again. */
  lastDefined: MadsSymbol | undefined = undefined;
  private readonly lastDeclarations = new NameTable<number>();

  begin(): void {
    this.isOpen = true;
    this.readings = undefined;
  }

  noteReading(symbol: MadsSymbol): void {
    this.readings = { symbol, value: symbol.value, previous: this.readings };
    this.readingCount++;
  }

  noteDefinition(symbol: MadsSymbol | undefined): void {
    this.lastDefined = symbol;
    this.definitionCount++;
  }

  noteDeclaration(name: Name): void {
    this.lastDeclarations.set(name, ++this.declarationCount);
  }

  /** A new symbol may hide the one that a line has found. */
  hasNamesakeSince(name: Name, declarationCount: number): boolean {
    return this.lastDeclarations.get(name)! > declarationCount;
  }
}

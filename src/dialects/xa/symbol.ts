// What xa knows of a label, beyond what every symbol has.

import { Char } from "../../base/characters.js";
import { ProgramSymbol } from "../../engine/symbols.js";
import type { O65RelocationKind } from "../../formats/o65/module.js";
import type { Name } from "../../syntax/names.js";

export class XaSymbol extends ProgramSymbol {
  /** Whether `-L`, `.import` or `.importzp` has left it to another module. */
  imported: "address" | "zero page" | undefined = undefined;
  /** Which part of a relocatable address an assignment has given it. */
  assignedPart: O65RelocationKind | undefined = undefined;
  /** Whether an assignment to it has left a fixup that is not applied yet. */
  isPending = false;
  /** Its index in the table of labels. */
  row = 0;

  get isDefined(): boolean {
    return this.pass > 0;
  }

  get isDefinedOrImported(): boolean {
    return this.pass > 0 || this.imported !== undefined;
  }

  /** The name without the `@` of a cheap label. */
  get bareName(): string {
    return this.name.text.slice(Number(isCheap(this.name)));
  }
}

export function isCheap({ bytes, start }: Name): boolean {
  return bytes[start] === Char.At;
}

export function isUnnamed({ bytes, start }: Name): boolean {
  return bytes[start] === Char.Colon;
}

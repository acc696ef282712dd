// `.var` and `.zpvar`. A variable waits until its procedure or `.local` ends, or until the next origin or the end of
// an included file, and only then gets its label, and for `.var` its bytes. A `.zpvar` has its address from where it is declared.

import { Char } from "../../../../base/characters.js";
import { hex } from "../../../../base/text.js";
import { Diagnostic } from "../../../../diagnostics/diagnostic.js";
import { outOfRange } from "../../../../engine/errors.js";
import type { Value } from "../../../../engine/value.js";
import { latin1Of, spanOf } from "../../../../source/source.js";
import type { Feature, MadsAssembler } from "../assembler.js";
import type { MadsScope } from "../labels.js";
import type { Lister } from "../lister.js";
import type { OpenBlock } from "../open-blocks.js";
import type { Exclusion } from "../procedures/exclusion.js";
import type { Directive, LeafSyntax, MadsLine } from "../syntax.js";
import { type DataTypes, offsetFrom } from "./data-types.js";
import { type Declaration, declarationsOf, parseItems } from "./declarations.js";
import type { Memory } from "./memory.js";

const FIRST_ZERO_PAGE_ADDRESS = 0x80;

interface Variable {
  readonly declaration: Declaration;
  readonly line: MadsLine;
  readonly scope: MadsScope;
  /** The block at whose end it is placed. */
  readonly owner: OpenBlock | undefined;
  readonly value: Value;
  /** Undefined if it lies among the code. */
  readonly address: Value | undefined;
}

export class Variables implements Feature {
  readonly directives: Record<string, Directive> = {
    ".var": {
      help: "Declare variables, which are placed after the code of their block.",
      parse: (parser) => {
        const items = parseItems(parser);
        return { run: () => this.declare(declarationsOf(items, this.mads, this.types)) };
      },
    },
    ".zpvar": {
      help: "Declare variables in page zero, from $80 or from the address after =.",
      parse: (parser) => {
        if (parser.acceptPastBlanks(Char.Equals)) {
          const address = parser.expression();
          return {
            run: () => {
              this.zeroPage = this.mads.number(address);
            },
          };
        }
        const items = parseItems(parser);
        return { run: () => this.declareInPageZero(declarationsOf(items, this.mads, this.types)) };
      },
    },
  };
  readonly leaves: Record<string, LeafSyntax> = { ".zpvar": { parse: () => ({ evaluate: () => this.zeroPage }) } };
  private waiting: Variable[] = [];
  private hasVariables = false;
  private zeroPage = FIRST_ZERO_PAGE_ADDRESS;
  private readonly taken = new Set<number>();

  constructor(
    private readonly mads: MadsAssembler,
    private readonly types: DataTypes,
    private readonly memory: Memory,
    private readonly exclusion: Exclusion,
    private readonly lister: Lister | undefined,
  ) {
    mads.blocks.beforeClose.push((block) => this.place(block));
    mads.atSectionEnd.push(() => {
      const owner = this.owner();
      if (owner === mads.blocks.stack.findLast(({ scope }) => scope !== undefined)) this.place(owner);
    });
    mads.beforeOrigin.push(() => {
      if (this.owner() !== undefined) return;
      this.place(undefined);
      if (this.hasVariables) lister?.hideAddress();
    });
  }

  startPass(): void {
    this.waiting = [];
    this.hasVariables = false;
    this.zeroPage = FIRST_ZERO_PAGE_ADDRESS;
    this.taken.clear();
  }

  finishPass(): void {
    this.place(undefined);
  }

  /** A procedure owns the variables of the `.local` blocks in it too. */
  private owner(): OpenBlock | undefined {
    const { stack } = this.mads.blocks;
    return (
      stack.findLast(({ kind }) => kind.opener === ".proc") ?? stack.findLast(({ kind }) => kind.opener === ".local")
    );
  }

  private declare(declarations: readonly Declaration[]): void {
    let next: Value | undefined;
    for (const declaration of declarations) {
      const { type, count, address, followsAddress } = declaration;
      if (!followsAddress) next = address && this.mads.evaluate(address);
      this.add(declaration, next);
      if (next !== undefined) next = offsetFrom(next, type.size * count);
    }
  }

  private declareInPageZero(declarations: readonly Declaration[]): void {
    const { position, report } = this.mads.engine;
    for (const declaration of declarations) {
      const { name, type, count, address, value } = declaration;
      const span = position.span(name);
      const first = address ? this.mads.number(address) : this.zeroPage;
      this.zeroPage = first + type.size * count;
      this.add(declaration, first);
      if (value) report.inLastPass("warn", new Diagnostic("dropped-data", "uninitialized variable", span));
      if (first < 0 || this.zeroPage > 0x100) {
        report.inLastPass("error", outOfRange(span, "page zero", first < 0 ? first : this.zeroPage - 1, 0, 0xff));
        continue;
      }
      const addresses = Array.from({ length: this.zeroPage - first }, (_, offset) => first + offset);
      const shared = addresses.find((byte) => this.taken.has(byte));
      for (const byte of addresses) this.taken.add(byte);
      if (shared === undefined) continue;
      report.inLastPass("warn", new Diagnostic("overlap", `access violations at address $${hex(shared, 4)}`, span));
    }
  }

  /** A variable in a macro belongs to the block around the call. */
  private add(declaration: Declaration, address: Value | undefined): void {
    const { mads } = this;
    if (this.exclusion.isExcluding) return;
    // MADS's first pass has no variables, which a later one may remember (sizes-in-early-passes).
    if (mads.engine.position.pass === 1) return;
    this.hasVariables = true;
    const scope = mads.labels.outside;
    const value = declaration.value ? mads.evaluate(declaration.value) : 0;
    this.waiting.push({ declaration, line: mads.engine.position.line, scope, owner: this.owner(), value, address });
  }

  private place(owner: OpenBlock | undefined): void {
    const { mads, lister, waiting } = this;
    if (waiting.length === 0) return;
    this.waiting = waiting.filter((variable) => variable.owner !== owner);
    for (const variable of waiting.filter((variable) => variable.owner === owner)) {
      const define = (): void => mads.onLine(variable.line, () => this.define(variable));
      const path = variable.scope.prefix.slice(owner?.scope?.prefix.length);
      if (lister) lister.addRow(path + latin1Of(spanOf(variable.line, variable.declaration.name)), define);
      else define();
    }
  }

  private define({ declaration, scope, value, address: fixed }: Variable): void {
    const { mads, types, memory } = this;
    const { name, type, count } = declaration;
    const address = fixed ?? mads.hereValue();
    const symbol = mads.labels.define(name, address, "label", scope);
    if (symbol === undefined) return;
    if (type.fields && count > 1) {
      // As with `dta`, the count is also the last index.
      types.setRecords(symbol, type, count + 1);
      if (fixed !== undefined) return this.lister?.showAddress(symbol.value);
      const message = "MADS reserves no memory for a .var of several structs, so what follows lies on top of it";
      return mads.engine.report.inLastPass("lint", new Diagnostic("overlap", message, mads.engine.position.span(name)));
    }
    mads.setSize(symbol, type.size);
    if (type.fields) types.defineFields(type.fields, mads.labels.scopeNamed(name, scope), address);
    else if (fixed === undefined) this.lister?.showPlace();
    else this.lister?.showValue(symbol.value);
    if (fixed !== undefined) return;
    if (type.fields) return memory.reserve(type.size);
    mads.engine.budget.spend(count >> 4);
    for (let element = 0; element < count; element++) memory.store(value, type.size, declaration.value ?? name);
  }
}

// Leaves out the procedures that nothing uses, for `-x`. The first pass has them all. From the second on, each is out
// until a line has named it. Mad-Pascal's output remembers addresses from pass to pass, so that order decides bytes.
//
// MADS does not skip such a procedure whole. It drops instructions, macro calls and data, but defines the labels and
// obeys the other dotted directives, so `.ds` still moves the address and `.def` or `.byte` still counts as a use.

import { Char } from "../../../../base/characters.js";
import { Diagnostic } from "../../../../diagnostics/diagnostic.js";
import type { Scope } from "../../../../engine/symbols.js";
import { type NameNode, Node } from "../../../../syntax/expression.js";
import type { Feature, MadsAssembler } from "../assembler.js";
import type { Lister } from "../lister.js";
import type { MadsSymbol } from "../symbol.js";
import { type BodyGrammar, NOTHING, type Statement, type Word } from "../syntax.js";

const DATA_WORDS = new Set(".byte .word .long .dword .dbyte .by .wo .he .sb .cb .bi .db .dw".split(" "));
const FLOW_WORDS = [".test", ".while", ".endt", ".endw"];

export class Exclusion implements Feature {
  /** Whether the current line is in a procedure that is left out. */
  isExcluding = false;
  private isVerifying = false;
  private readonly used = new Set<MadsSymbol>();
  private readonly proceduresByScope = new Map<Scope, MadsSymbol>();
  private obeyed: Set<Word | undefined> | undefined = undefined;

  constructor(
    private readonly mads: MadsAssembler,
    private readonly lister: Lister | undefined,
  ) {
    if (!mads.job.options.excludeUnused) return;
    mads.labels.onUse = (symbol, node) => this.noteUse(symbol, node);
    mads.labels.isExcluded = (symbol, node) => this.unusedProcedureOf(symbol, node) !== undefined;
  }

  startPass(): void {
    this.isExcluding = false;
  }

  /** Call where a procedure begins. Gives what its end must call. */
  enter(symbol: MadsSymbol, scope: Scope): () => void {
    const { mads, isExcluding } = this;
    const { grammar } = mads;
    const { excludeUnused = false, warnUnusedProcedures } = mads.job.options;
    this.proceduresByScope.set(scope, symbol);
    this.isExcluding = excludeUnused && mads.engine.position.pass > 1 && !this.used.has(symbol);
    mads.grammar = this.isExcluding ? this.grammar : undefined;
    if (this.isExcluding && warnUnusedProcedures) {
      const message = `unreferenced procedure ${mads.labels.spelling(symbol)}`;
      mads.engine.report.inLastPass("warn", new Diagnostic("unused-label", message, symbol));
    }
    return () => {
      this.isExcluding = isExcluding;
      mads.grammar = grammar;
    };
  }

  /** A dotted name leads into the innermost procedure on its way. A plain one leads only to what it names. */
  private unusedProcedureOf(symbol: MadsSymbol, node: NameNode): MadsSymbol | undefined {
    let procedure = symbol.role === "procedure" ? symbol : undefined;
    let scope: Scope | undefined = node.kind === Node.Member ? symbol.scope : undefined;
    for (; procedure === undefined && scope !== undefined; scope = scope.parent) {
      procedure = this.proceduresByScope.get(scope);
    }
    return procedure && !this.used.has(procedure) ? procedure : undefined;
  }

  private noteUse(symbol: MadsSymbol, node: NameNode): void {
    // Naming an array keeps nothing in (array-keeps-no-procedure).
    const procedure = symbol.role === "array" ? undefined : this.unusedProcedureOf(symbol, node);
    if (procedure === undefined || this.isVerifying || this.mads.engine.position.pass === 1) return;
    this.used.add(procedure);
    this.mads.requirePass();
  }

  private readonly grammar: BodyGrammar = (parser) => {
    const { mads } = this;
    const { directive } = parser.current;
    const label = parser.label();
    // `equ` shares its row with `=`, but is dropped like any other word without a dot.
    if (this.obeys(directive) && !(parser.skipBlanks() && parser.sees("equ"))) return undefined;
    const isVerified = mads.job.options.verifyUnused && directive?.isInstruction;
    const isData = parser.peekPastBlanks() === Char.Dot && directive !== undefined && !this.isFlow(directive);
    const statement = isVerified || isData ? parser.statement() : NOTHING;
    parser.rest();
    if (statement === NOTHING && label === undefined && this.lister === undefined) return NOTHING;
    return {
      effect: statement.effect && !isVerified ? (label ? "label" : "bytes") : undefined,
      run: () => {
        const symbol = label && mads.labels.define(label, mads.hereValue());
        // The first pass may have made it the name of records.
        if (symbol) symbol.role = symbol.serial = undefined;
        if (label || isData) this.lister?.showAddress();
        else this.lister?.showNothing();
        if (statement !== NOTHING) this.runWithoutBytes(statement, !isData);
      },
    };
  };

  private obeys(directive: Word | undefined): boolean {
    this.obeyed ??= new Set(
      [...this.mads.parser.directives].flatMap(([word, row]) =>
        row.countsWhenSkipped || (/^[^a-z#]/.test(word) && !DATA_WORDS.has(word) && !this.isFlow(row)) ? row : [],
      ),
    );
    return this.obeyed.has(directive);
  }

  private isFlow(directive: Word): boolean {
    return FLOW_WORDS.some((word) => this.mads.parser.directives.get(word) === directive);
  }

  /** Data runs for the names that it uses. An instruction runs only for its errors. */
  private runWithoutBytes(statement: Statement, isVerifying: boolean): void {
    const { emitter } = this.mads.engine;
    const { length } = emitter;
    this.isVerifying = isVerifying;
    try {
      statement.run();
    } finally {
      this.isVerifying = false;
      emitter.length = length;
    }
  }
}

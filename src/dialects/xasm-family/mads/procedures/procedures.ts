// `.proc`: a scope whose name can be called, with arguments that go into registers, variables or a software stack. The
// stack is the work of the source's own macros @CALL, @PUSH, @PULL and @EXIT.

import { Char } from "../../../../base/characters.js";
import { latin1Bytes } from "../../../../base/text.js";
import { latin1Of, type Range, SourceBuilder, spanOf } from "../../../../source/source.js";
import { type NameNode, Node } from "../../../../syntax/expression.js";
import type { Feature, MadsAssembler } from "../assembler.js";
import type { MadsScope } from "../labels.js";
import { lineOf } from "../lines.js";
import type { Lister } from "../lister.js";
import type { Callee, MadsSymbol } from "../symbol.js";
import type { Call, Directive, MadsExpression, MadsLine, Statement } from "../syntax.js";
import { blockName, closer } from "../types/bodies.js";
import { argumentsOf, type CallLine, countDiagnostic, lineFor, type Target } from "./calls.js";
import type { Exclusion } from "./exclusion.js";
import { parseSignature, type Signature, sizeOf } from "./signature.js";

const PROCEDURE = { opener: ".proc", closer: ".endp" };

interface Header {
  readonly word: Range;
  readonly name: NameNode;
  readonly runAddress: MadsExpression | undefined;
  readonly signature: Signature;
}

/** The target is replaced only when it changes, so a call can tell whether its line is still right. */
interface Procedure extends Callee {
  target: Target;
}

export class Procedures implements Feature {
  readonly directives: Record<string, Directive>;
  private readonly procedures = new Map<MadsSymbol, Procedure>();
  /** The size of the current procedure's parameters, if they are on the stack. */
  private stackBytes = 0;

  constructor(
    private readonly mads: MadsAssembler,
    private readonly exclusion: Exclusion,
    private readonly lister: Lister | undefined,
  ) {
    this.directives = {
      // proc = [reference] ["," expression] signature
      ".proc": {
        help: "Begin a procedure: a scope whose name can be called, with or without arguments.",
        ownsLabel: true,
        parse: (parser, word, label) => {
          const name = blockName(parser, label);
          const hasAddress = parser.acceptPastBlanks(Char.Comma);
          parser.skipBlanks();
          const runAddress = hasAddress ? parser.tightly(() => parser.expression()) : undefined;
          const header = { word, name, runAddress, signature: parseSignature(parser) };
          return { run: () => this.begin(header) };
        },
      },
      ".endp .pend": closer(mads, PROCEDURE, "End a procedure, and place its variables."),
    };
  }

  startPass(): void {
    this.stackBytes = 0;
  }

  targetOf(symbol: MadsSymbol): Target | undefined {
    return this.procedures.get(symbol)?.target;
  }

  /** Makes a name callable. `scope` is where the variables of its parameters are sought first. */
  declare(symbol: MadsSymbol, signature: Signature, line: MadsLine, scope: MadsScope): void {
    const { labels } = this.mads;
    const variables = (signature.passing === "variables" ? signature.parameters : []).map(({ name }) => {
      const variable = labels.findFrom(scope, name);
      return variable ? labels.spelling(variable) : latin1Of(spanOf(line, name));
    });
    const target = { name: labels.spelling(symbol), signature, variables };
    const known = this.procedures.get(symbol);
    if (known && keyOf(known.target) === keyOf(target)) return;
    const procedure: Procedure = known ?? { target, parseCall: (call) => this.parseCall(call, procedure) };
    procedure.target = target;
    this.procedures.set(symbol, procedure);
    symbol.role = "procedure";
    symbol.callee = procedure;
    this.mads.requirePass();
  }

  private begin({ word, name, runAddress, signature }: Header): void {
    const { mads, stackBytes } = this;
    const { labels, engine } = mads;
    const { line } = engine.position;
    const restoreAddress = runAddress && mads.runAt(mads.number(runAddress));
    const start = engine.emitter.address;
    // Within a procedure, no `.local` counts in the name of another (procedure-in-a-local-in-a-procedure).
    const { outside, procedure } = labels.place;
    const home = procedure === engine.scopes.global ? outside : procedure;
    const symbol = labels.define(name, mads.hereValue(), "label", home);
    const scope = labels.scopeNamed(name, home);
    const leave = symbol && this.exclusion.enter(symbol, scope);
    mads.blocks.open(PROCEDURE, word, scope, () => {
      // The variables of the parameters may be the procedure's own, which have only now been placed.
      if (symbol && signature.passing === "variables") this.declare(symbol, signature, line, scope);
      if (symbol) mads.setSize(symbol, engine.emitter.address - start);
      leave?.();
      restoreAddress?.();
      this.stackBytes = stackBytes;
    });
    if (symbol) this.declare(symbol, signature, line, scope);
    this.stackBytes = signature.passing === "stack" ? sizeOf(signature) : 0;
    if (this.stackBytes > 0) this.takeFromStack(signature, word);
  }

  private takeFromStack({ parameters }: Signature, word: Range): void {
    const { labels, engine } = this.mads;
    const { position } = engine;
    this.stackSetting("@STACK_POINTER", 0xfe, word);
    this.stackSetting("@STACK_ADDRESS", 0x500, word);
    let address = this.stackSetting("@PROC_VARS_ADR", 0x600, word);
    for (const { name, size } of parameters) {
      const symbol = labels.define(name, address, "constant");
      if (symbol) symbol.role = "parameter";
      address += size;
    }
    const text = new SourceBuilder();
    text.insert(latin1Bytes(` @PULL 'I',${this.stackBytes}`), position.span(word));
    this.mads.executeInside(lineOf(text, position.line));
  }

  /** Reads a name that the software stack needs. If a whole pass has not defined it, it gets the usual value. */
  private stackSetting(text: string, usual: number, word: Range): number {
    const { labels, engine, parser } = this.mads;
    const { global } = engine.scopes;
    const name = parser.names.of(text);
    const defined = global.symbols.get(name);
    if (defined) return defined.value;
    if (engine.position.pass > 1) labels.declareHidden({ kind: Node.Symbol, ...word, name }, global).value = usual;
    this.mads.requirePass();
    return usual;
  }

  private parseCall(call: Call, procedure: Procedure): Statement {
    let made: (CallLine & { target: Target; stackBytes: number; count: number }) | undefined;
    return {
      run: () => {
        const { mads, lister, stackBytes } = this;
        const { target } = procedure;
        const { signature } = target;
        const expected = signature.parameters.length;
        if (made?.target !== target || made.stackBytes !== stackBytes) {
          // MADS reads nothing after the name of a procedure without parameters.
          const args = expected > 0 ? argumentsOf(call) : [];
          const count = args.length;
          if (count > expected || (count < expected && signature.passing === "stack")) {
            throw countDiagnostic(call, count, signature);
          }
          const keepsCase = mads.job.options.caseSensitive === true;
          made = { ...lineFor(call, target, args, stackBytes, keepsCase), target, stackBytes, count };
        }
        if (made.count < expected) mads.engine.report.inLastPass("warn", countDiagnostic(call, made.count, signature));
        lister?.expectGenerated(made.line, expected > 0 ? made.listed : undefined);
        mads.executeInside(made.line);
      },
    };
  }
}

function keyOf({ signature: { passing, parameters }, variables }: Target): string {
  return [
    passing,
    ...parameters.map(({ name, size, offset }) => `${size} ${name.name.id}${offset}`),
    ...variables,
  ].join();
}

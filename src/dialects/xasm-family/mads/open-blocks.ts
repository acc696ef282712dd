// The blocks that are open, such as `.local` and `.proc`. One stack holds every kind, so that a block which is closed
// out of turn, or never, gets one error that names its place.

import { LIMITS } from "../../../base/limits.js";
import { type Diagnostic, tooDeep } from "../../../diagnostics/diagnostic.js";
import { strayEnd, unclosedBlock } from "../../../engine/errors.js";
import type { Range, Span } from "../../../source/source.js";
import type { Labels, MadsEngine, MadsScope, Place } from "./labels.js";

/** How messages spell the words around a block. Each kind is one such object. */
export interface BlockKind {
  readonly opener: string;
  readonly closer: string;
}

export interface OpenBlock {
  readonly kind: BlockKind;
  readonly opening: Span;
  /** The scope that the block has opened, if it has one. */
  readonly scope: MadsScope | undefined;
  readonly outerPlace: Place;
  /** Runs when the block closes, while its scope is still the current one. */
  readonly onClose: (() => void) | undefined;
}

export class OpenBlocks {
  readonly stack: OpenBlock[] = [];
  /** These run before any block closes. */
  readonly beforeClose: ((block: OpenBlock) => void)[] = [];

  constructor(
    private readonly engine: MadsEngine,
    private readonly labels: Labels,
  ) {}

  open(kind: BlockKind, word: Range, scope?: MadsScope, onClose?: () => void): void {
    this.push(kind, word, scope, onClose);
    if (scope === undefined) return;
    this.labels.place = { outside: scope, procedure: scope };
    this.labels.scope = scope;
  }

  /** The scope of a `.local` counts otherwise in the names of macro calls. */
  openLocal(kind: BlockKind, word: Range, scope: MadsScope, onClose: () => void): void {
    this.push(kind, word, scope, onClose);
    this.labels.moveTo({ outside: scope, procedure: this.labels.place.procedure });
  }

  private push(kind: BlockKind, word: Range, scope: MadsScope | undefined, onClose: OpenBlock["onClose"]): void {
    const opening = this.engine.position.span(word);
    if (this.stack.length === LIMITS.nesting) throw tooDeep("blocks", opening);
    this.stack.push({ kind, opening, scope, outerPlace: this.labels.place, onClose });
  }

  /** Closes the innermost block of this kind. A scope cannot close while another is open inside it. */
  close(kind: BlockKind, word: Range): void {
    const { stack, engine } = this;
    const block = stack.findLast((open) => open.kind === kind);
    if (block === undefined) throw strayEnd(engine.position.span(word), kind.closer, kind.opener);
    for (let inner = this.innerScopeOf(block); inner !== undefined; inner = this.innerScopeOf(block)) {
      engine.report.error(unclosed(inner));
      stack.splice(stack.indexOf(inner), 1);
    }
    for (const listener of this.beforeClose) listener(block);
    stack.splice(stack.lastIndexOf(block), 1);
    block.onClose?.();
    if (block.scope) this.labels.moveTo(block.outerPlace);
  }

  finishPass(): void {
    for (const block of this.stack) this.engine.report.error(unclosed(block));
  }

  private innerScopeOf(block: OpenBlock): OpenBlock | undefined {
    const innermost = block.scope && this.stack.findLast(({ scope }) => scope !== undefined);
    return innermost === block ? undefined : innermost;
  }
}

function unclosed({ opening, kind }: OpenBlock): Diagnostic {
  return unclosedBlock(opening, "block", kind.closer);
}

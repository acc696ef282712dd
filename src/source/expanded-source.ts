// The text of one line of a macro, with the arguments of one call in place of its placeholders.

import { latin1Bytes } from "../base/text.js";
import { type Line, type Range, type Source, SourceBuilder, type Span } from "./source.js";

/** A placeholder is replaced by a part of the calling line, or by new text. Undefined leaves it as it is. */
export type Replacement = Range | string | undefined;

export interface Substitutions {
  /** The line of the macro's body. */
  readonly template: Line;
  readonly placeholders: readonly Span[];
  readonly replacements: readonly Replacement[];
  readonly caller: Line;
}

/** Hands the parts of the expanded line to the target, in order. */
export function substitute(target: Pick<SourceBuilder, "copy" | "insert">, substitutions: Substitutions): void {
  const { template, placeholders, replacements, caller } = substitutions;
  let copied = template.start;
  for (let index = 0; index < placeholders.length; index++) {
    const placeholder = placeholders[index]!;
    const replacement = replacements[index];
    if (replacement === undefined) continue;
    target.copy(template, copied, placeholder.start);
    copied = placeholder.end;
    if (typeof replacement === "string") target.insert(latin1Bytes(replacement), placeholder);
    else target.copy(caller, replacement.start, replacement.end);
  }
  target.copy(template, copied, template.end);
}

export class ExpandedSource implements Source, Substitutions {
  /** Many expanded lines share one array. This one's text lies in it from `start` on. */
  bytes!: Uint8Array;

  constructor(
    private readonly start: number,
    readonly template: Line,
    readonly placeholders: readonly Span[],
    readonly replacements: readonly Replacement[],
    readonly caller: Line,
  ) {}

  isMadeOf(template: Line, replacements: readonly Replacement[], caller: Line): boolean {
    if (template !== this.template || caller !== this.caller) return false;
    for (let index = 0; index < replacements.length; index++) {
      if (replacements[index] !== this.replacements[index]) return false;
    }
    return true;
  }

  get name(): string {
    return this.template.source.name;
  }

  /** Where each part was written is seldom asked, so it is worked out on request by substituting again. */
  get pieces(): Source["pieces"] {
    const { start } = this;
    const text = new SourceBuilder();
    substitute(text, this);
    const { pieces } = text.toSource(this.name);
    return pieces?.map((piece) => ({ ...piece, textEnd: start + piece.textEnd }));
  }
}

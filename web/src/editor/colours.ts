// Colours the text by the tokens that the engine saw. The editor has no grammar of its own.

import type { Extension, StateEffect, Text } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import type { TokenKind } from "../../../src/syntax/tokens.js";
import type { ColouredToken } from "../engine/annotations.js";
import { Layer } from "./layer.js";
import { rangeOf } from "./positions.js";

const layer = new Layer<Decoration>();

export const colours: Extension = [layer.field, EditorView.decorations.from(layer.field)];

export function setColours(text: Text, tokens: readonly ColouredToken[]): StateEffect<unknown> {
  const marks = new Map<TokenKind, Decoration>();
  const ranges = tokens.flatMap((token) => {
    const { from, to } = rangeOf(text, token);
    // What is typed at a token's end has its colour until the engine answers.
    const mark = marks.get(token.kind) ?? Decoration.mark({ class: `token-${token.kind}`, inclusiveEnd: true });
    marks.set(token.kind, mark);
    return from < to ? [mark.range(from, to)] : [];
  });
  return layer.replace.of(Decoration.set(ranges, true));
}

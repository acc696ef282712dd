// Text for hovers, in Markdown if the editor shows that. Whatever comes from a source stays text either way.

import { type MarkupContent, MarkupKind } from "vscode-languageserver";
import { printable } from "../../base/text.js";

/** Prose, or lines whose columns must line up. */
export type Paragraph = string | { readonly code: readonly string[] };

const PUNCTUATION = /[!-/:-@[-`{-~]/g;
/** These marks make no link, image, tag, heading or emphasis in prose, so they are not escaped. */
const HARMLESS = /[,;'"()/?%.:=$+-]/;
const BLOCK_START = /^(?:\d+(?=[.)])|(?=[=+-]))/;

function escaped(line: string): string {
  const inline = line.trim().replace(PUNCTUATION, (mark) => (HARMLESS.test(mark) ? mark : `\\${mark}`));
  return inline.replace(BLOCK_START, "$&\\");
}

function markdownOf(paragraph: Paragraph): string {
  if (typeof paragraph === "string") return paragraph.split("\n").map(printable).map(escaped).join("  \n");
  const text = paragraph.code.map(printable).join("\n");
  const longestRun = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longestRun + 1);
  return `${fence}text\n${text}\n${fence}`;
}

function plainTextOf(paragraph: Paragraph): string {
  return (typeof paragraph === "string" ? paragraph.split("\n") : paragraph.code).map(printable).join("\n");
}

export function markup(paragraphs: readonly Paragraph[], kind: MarkupKind): MarkupContent {
  const render = kind === MarkupKind.Markdown ? markdownOf : plainTextOf;
  const filled = paragraphs.filter((each) => (typeof each === "string" ? each : each.code).length > 0);
  return { kind, value: filled.map(render).join("\n\n") };
}

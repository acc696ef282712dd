// The labels that the text of a program holds, whether or not their lines were assembled. They tell why a name that the
// reader can see in the source is undefined all the same.

import type { Dialect } from "../../engine/dialect.js";
import { type Source, type Span, spanOf } from "../../source/source.js";
import { sampleOf } from "../../syntax/clues.js";

export interface WrittenLabel extends Span {
  /** The rest of its line. */
  readonly statement: string;
}

export type FindLabel = (name: string) => WrittenLabel | undefined;

/** Only this many bytes of each source are read, so that a message costs little however large the program is. */
const MOST_READ = 1 << 20;

/** The text is read when the first name is asked for. */
export function writtenLabels(sources: readonly Source[], { outline }: Dialect): FindLabel {
  const keyOf = (name: string): string => (outline.letterCase === "matters" ? name : name.toLowerCase());
  let labels: Map<string, WrittenLabel> | undefined;
  const readAll = (): Map<string, WrittenLabel> => {
    const found = new Map<string, WrittenLabel>();
    for (const { text, lines } of sources.map((source) => sampleOf(source, MOST_READ))) {
      for (const line of lines) {
        const name = line.label.replace(/^[-+&]+|:$/g, "");
        if (name === "" || found.has(keyOf(name))) continue;
        const start = text.indexOf(name, line.start);
        found.set(keyOf(name), { ...spanOf(line, { start, end: start + name.length }), statement: line.statement });
      }
    }
    return found;
  };
  return (name) => {
    labels ??= readAll();
    return labels.get(keyOf(name));
  };
}

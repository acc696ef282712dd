// A text source in, the file that MAC/65's SAVE would write of it out.

import { Diagnostic } from "../../diagnostics/diagnostic.js";
import { textLines } from "../../dialects/mac-family/mac65/lines.js";
import { Tokenizer } from "../../dialects/mac-family/mac65/tokenizer.js";
import { LAST_LINE_NUMBER, type SavedLine, writeSavedFile } from "../../formats/atari/mac65/saved-file.js";
import { type Source, spanOf } from "../../source/source.js";

const STEP = 10;

/** Plain text is numbered by tens, or by ones if it is too long for that. After an error there is no file. */
export function tokenize(source: Source): { file: Uint8Array | undefined; diagnostics: Diagnostic[] } {
  const lines = textLines(source);
  const step = lines.length * STEP > LAST_LINE_NUMBER ? 1 : STEP;
  const tokenizer = new Tokenizer();
  const saved: SavedLine[] = [];
  const diagnostics: Diagnostic[] = [];
  for (const [index, line] of lines.entries()) {
    const { tokens, diagnostic } = tokenizer.tokenize(line);
    if (diagnostic) diagnostics.push(diagnostic);
    else saved.push({ number: line.ownNumber ?? (index + 1) * step, tokens: tokens! });
    if ((line.ownNumber ?? 0) > LAST_LINE_NUMBER) {
      const span = spanOf(line, { start: line.start, end: line.textStart - 1 });
      diagnostics.push(new Diagnostic("out-of-range", `a line number cannot be larger than ${LAST_LINE_NUMBER}`, span));
    }
  }
  return { file: diagnostics.length > 0 ? undefined : writeSavedFile(saved), diagnostics };
}

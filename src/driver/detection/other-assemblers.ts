// Recognises source for the assemblers that poly65 does not replace, so that it gets one error and not a hundred.
// Only a source that no dialect accepts is looked at, and only its lines that the likeliest dialect refuses.

import type { Code } from "../../diagnostics/codes.js";
import { Diagnostic } from "../../diagnostics/diagnostic.js";
import { fileAndLine, spanOf, writtenSpan } from "../../source/source.js";
import { anyOf, type Clues, type RoughLine, type Sample } from "../../syntax/clues.js";

/** A pattern is for the start of a statement, or after `~` for a label, a blank and the statement. */
interface Marks {
  /** Nobody writes these by mistake, so one line is enough. */
  readonly sure: string;
  /** These may be mistakes, or belong to several assemblers, so it takes a few such lines. */
  readonly likely: string;
}

const MARKS: Readonly<Record<string, Marks>> = {
  ca65: {
    sure: String.raw`
      \.(?:segment|setcpu|macpack)\s+"?\w \.(?:export(?:zp)?|global(?:zp)?|feature|autoimport|constructor|forceimport)\s
      \.(?:rodata|pushseg|endmacro|endrep(?:eat)?|endstruct|endenum|p816|pc02|smart|[ai](?:8|16))\b`,
    likely: String.raw`\.(?:res|addr|asciiz|lobytes|hibytes|repeat|define|import(?:zp)?|endproc|zeropage|tag)\b ~@\w+: :=`,
  },
  ACME: {
    sure: String.raw`
      !(?:to|cpu|zone|zn|src|source|bin|binary|by|byte|wo|word|8|08|16|text|tx|pet|scr|raw|fill|fi|align|hex)(?![\w:])
      !(?:macro|if|ifn?def|for|set|addr|pseudopc|convtab|ct|sl|symbollist)(?![\w:])`,
    likely: String.raw`\+[a-z_]\w+ \w{3}\s+\.[a-z_]\w+\s*$`,
  },
  DASM: {
    sure: String.raw`\.?processor\s+6 \.?seg\.u\b \.?(?:dc|ds)\.[bwl]\s \.?subroutine\b(?!:)`,
    likely: String.raw`(?:seg|mac|ifn?const|include|incbin|repeat|ds|dc|hex|byte|word|rorg)\s+\S (?:endm|endif|rend|repend)\s*$`,
  },
  "64tass": {
    sure: String.raw`
      \.(?:logical|endlogical|here|pend|enc|cdef|edef|null|shiftl?|ptext|d?section|send|binary|binclude|cerror|cwarn)\b(?!\s*\w*\s*\{)
      \.(?:databank|dpage|autsiz|mansiz|offs|weak|virtual|bfor|brept|next|endfor|fi|dstruct|function|endf)\b(?!\s*\w+\()
      \.cpu\s+" ~\w+:?\s\.(?:proc|macro|segment|struct)\b`,
    likely: String.raw`\.(?:fill|for|char|sint|long)\s+[^(] \.text\s+" [-+]\s+\w{3}\b \w{3}\s+[-+]+\s*$`,
  },
  "Kick Assembler": {
    sure: String.raw`
      [:~]?BasicUpstart2?\s*\( \.pc\s*= #import(?:once)?\b \.(?:const|label|var|eval)\s+\w+\s*= \.(?:for|if|while)\s*\(.*\{
      \.(?:macro|function)\s+\w+\s*\( \.(?:namespace|filenamespace|pseudopc|pseudocommand|encoding|segmentdef|lohifill)\b
      \.import\s+(?:source|binary|c64|text)\b \.for\s*\(\s*var\b \.fill\s.*\bi\b`,
    likely: String.raw`!\w*: \w{3}\s+!\w*[-+] \.fill\s \.text\s+" \*\s*=\s*\S+\s+"`,
  },
};

/** How many likely marks it takes to name an assembler. */
const ENOUGH = 3;
/** More errors than this are seldom typing mistakes. */
const FEW_ERRORS = 8;

/** After these a mark may have caused errors only on other lines, or assembly may have ended before it. */
// biome-ignore format: a list
const HIDES_MARKS: readonly Code[] = [
  "file-not-found", "duplicate-macro", "nested-macro", "unclosed-macro", "undefined-macro", "unreachable-macro",
];

function linesWith(marks: string, lines: readonly RoughLine[]): RoughLine[] {
  const pattern = anyOf(marks);
  return lines.filter(({ label, statement }) => pattern.test(statement) || pattern.test(`~${label} ${statement}`));
}

/** `clues` and `diagnostics` are those of the dialect that comes nearest. */
export function otherAssembler(
  samples: readonly Sample[],
  clues: Clues,
  diagnostics: readonly Diagnostic[],
): Diagnostic | undefined {
  const errors = diagnostics.flatMap(({ severity, span }) =>
    severity === "error" && span ? writtenSpan(span).line : [],
  );
  const withErrors = new Set(errors.map(fileAndLine));
  const lines = samples.flatMap((sample) => sample.lines);
  const unknown = lines.filter(({ statement }) => !clues.statement.test(statement));
  const refused = unknown.filter((line) => withErrors.has(fileAndLine(line)));
  const mayHaveMissed = errors.length > FEW_ERRORS || diagnostics.some(({ code }) => HIDES_MARKS.includes(code));
  const candidates = Object.entries(MARKS).map(([name, marks]) => {
    const sure = linesWith(marks.sure, mayHaveMissed ? unknown : refused);
    const likely = linesWith(marks.likely, refused);
    return { name, sure: sure.length, likely: likely.length, example: sure[0] ?? likely[0] };
  });
  const { name, sure, likely, example } = candidates.sort(
    (first, second) => second.sure - first.sure || second.likely - first.likely,
  )[0]!;
  // Two likely marks will do if there is little else wrong.
  const isCertain = sure > 0 || likely >= ENOUGH || (likely === ENOUGH - 1 && errors.length <= 2 * likely);
  if (example === undefined || !isCertain) return undefined;
  const message = `this looks like source for ${name}, which poly65 does not assemble`;
  return new Diagnostic("other-assembler", message, spanOf(example), [
    { message: "if it is not, name its dialect with --dialect to see the errors" },
  ]);
}

// A TextMate grammar for each dialect. The keywords come from the assembler's own tables; only the shapes of comments,
// strings and labels are written here. The server's semantic tokens then correct what a pattern cannot know.

import { instructionSet } from "../../../src/cpu/instruction-set.js";
import { DIALECT_NAMES, DIALECTS, type DialectName } from "../../../src/driver/registry.js";

interface Rule {
  readonly name?: string;
  readonly match?: string;
  readonly begin?: string;
  readonly end?: string;
  readonly captures?: Readonly<Record<number, { readonly name: string }>>;
}

const NAME = String.raw`[A-Za-z_?@][\w?@.]*`;
const BLOCK_COMMENT: Rule = { name: "comment.block", begin: String.raw`/\*`, end: String.raw`\*/` };

const comment = (match: string): Rule => ({ name: "comment.line", match });
const string = (match: string): Rule => ({ name: "string.quoted", match });

/** Makes a pattern for the start of a line: what `number` matches, and then what `rest` does. */
function numbered(number: string, rest: string, name: string): Rule {
  return { match: `^(${number})?(${rest})`, captures: { 1: { name: "comment.line-number" }, 2: { name } } };
}

/** Where two rules match at one place, the earlier wins. */
const SHAPES: Readonly<Partial<Record<DialectName, (keyword: string) => readonly Rule[]>>> = {
  xa: (keyword) => [
    BLOCK_COMMENT,
    comment("//.*|;[^:]*"),
    string(String.raw`"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?`),
    { name: "entity.name.function", match: `^(?!${keyword})[-+&]*${NAME}` },
  ],
  xasm: () => [
    comment(String.raw`^\s*[*|].*|;.*`),
    string(`"[^"]*"?|'[^']*'?`),
    { name: "entity.name.function", match: String.raw`^[A-Za-z_?][\w?]*` },
  ],
  mads: () => [
    BLOCK_COMMENT,
    comment(String.raw`^\s*[*|].*|;.*|//.*`),
    string(`"[^"]*"?|'[^']*'?`),
    { name: "entity.name.function", match: `^${NAME}` },
    { name: "variable.parameter", match: String.raw`(?<!^)(?::|%%)\d+` },
  ],
  atasm: (keyword) => [
    BLOCK_COMMENT,
    comment(";.*"),
    string(`"[^"]*"?|'.'?`),
    numbered(String.raw`\d+ ?`, `(?!${keyword})${NAME}`, "entity.name.function"),
    { name: "comment.line-number", match: String.raw`^\d+` },
  ],
  mac65: () => [
    numbered(String.raw`\d+ `, "[;*].*", "comment.line"),
    comment(";.*"),
    string(`"[^"]*"?|'.`),
    numbered(String.raw`\d+ `, NAME, "entity.name.function"),
    { name: "comment.line-number", match: String.raw`^\d+` },
  ],
};

/** The longest words come first, so that `.if` does not take the start of `.ifdef`. */
function anyOf(words: readonly string[]): string {
  const patterns = words
    .toSorted((first, second) => second.length - first.length)
    .map((word) => word.replace(/[^\w#]/g, "\\$&") + (/\w$/.test(word) ? String.raw`(?![\w?@])` : ""));
  return String.raw`(?i:(?<![\w?@$])(?:${patterns.join("|")}))`;
}

function grammarOf(name: DialectName): object {
  const { cpus, help } = DIALECTS[name];
  const mnemonics = anyOf([...new Set(cpus.flatMap((cpu) => [...instructionSet(cpu).instructions.keys()]))]);
  const directives = anyOf([...help().keys()]);
  const patterns: Rule[] = [
    ...(SHAPES[name]?.(mnemonics) ?? []),
    { name: "keyword.control.directive", match: directives },
    { name: "keyword.control", match: mnemonics },
    { name: "constant.numeric", match: String.raw`\$\h+|[%~][01]+\b|\b\d+(?:\.\d+)?` },
    { name: "variable.language", match: String.raw`(?<=,)[xXyY]\b` },
    { name: "variable.other", match: NAME },
    { name: "keyword.operator", match: "[-+*/&|^!<>=#]" },
  ];
  return { scopeName: `source.poly65.${name}`, patterns };
}

export const GRAMMARS = Object.fromEntries(DIALECT_NAMES.map((name) => [name, grammarOf(name)]));

// What tells a source for xa from others, when no dialect is named.

import type { Fork } from "../../engine/dialect.js";
import { anyOf, type Clues } from "../../syntax/clues.js";

export const XA_CLUES: Clues = {
  statement: anyOf(String.raw`
    (?:\*|\w*)\s*[-+*/|&:]?=\s*[^\s=]
    \.[()]
    [a-z]{3}(?:\s+[^\s":]+)?(?:\s+:\s*|:\s+)[a-z]{3}\b
    \.(?:byte?|db|a?asc|psc|scr|long|asserteq|word|dw|dsb|dupb|blkb|org|bin|assert|align|end|x?list|listbytes|[ax][ls])\b
    \.(?:block|bend|(?:end)?proc|(?:end)?scope|text|code|data|bss|zero(?:page)?|fopt|import(?:zp)?|reloc)\b
    \.include\s*"
    #(?:include|define|undef|if|ifn?def|ifldef|iflused|else|endif|echo|print|printdef|error|elif|file)\b
  `),
  label: /^[-+&]*[\w@]+:?$/,
  // Where Commodore's BASIC starts, its KERNAL's calls, and the colours of the C64's border and screen.
  habit: /\$(?:0?801|1c01|0?401|ff(?:d2|e4|ba|bd|c0)|d02[01]|ea31)\b/gi,
  // A character constant with a closing quote.
  spelling: /[#,]'\^?[^\s,]'/g,
};

export const OSDK_FORK: Fork = {
  name: "the OSDK's xa",
  option: ["release", "osdk"],
  // link65 writes `#file`, and $BB80 is the Oric's screen.
  proof: /^[ \t]*#file\b|\.asserteq\b|\bosdk|\$bb80\b/im,
  hint: /^[ \t]+#(?:if|define|include)|^#(?:elif|if\s+defined)\b|\.(?:zero|bss|long)\b|\bstr\(/im,
};

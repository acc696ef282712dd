// What tells a source for xa from others, when no dialect is named.

import { anyOf, type Clues } from "../../syntax/clues.js";

export const XA_CLUES: Clues = {
  statement: anyOf(String.raw`
    (?:\*|\w*)\s*[-+*/|&:]?=\s*[^\s=]
    \.[()]
    [a-z]{3}(?:\s+[^\s":]+)?(?:\s+:\s*|:\s+)[a-z]{3}\b
    \.(?:byte?|db|a?asc|word|dw|dsb|dupb|blkb|org|bin|assert|align|end|x?list|listbytes|[ax][ls])\b
    \.(?:block|bend|(?:end)?proc|(?:end)?scope|text|code|data|bss|zero(?:page)?|fopt|import(?:zp)?|reloc)\b
    \.include\s*"
    #(?:include|define|undef|if|ifn?def|ifldef|iflused|else|endif|echo|print|printdef|error)\b
  `),
  label: /^[-+&]*[\w@]+:?$/,
  // Where Commodore's BASIC starts, its KERNAL's calls, and the colours of the C64's border and screen.
  habit: /\$(?:0?801|1c01|0?401|ff(?:d2|e4|ba|bd|c0)|d02[01]|ea31)\b/gi,
  // A character constant with a closing quote.
  spelling: /[#,]'\^?[^\s,]'/g,
};

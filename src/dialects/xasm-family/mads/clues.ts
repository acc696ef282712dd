// What tells a source for MADS from others, when no dialect is named.

import { anyOf, type Clues } from "../../../syntax/clues.js";

export const MADS_CLUES: Clues = {
  // Without an operand these words would be labels elsewhere, so only the forms that have one count.
  statement: anyOf(String.raw`
    (?::\S+\s+)?(?:org|equ|dta|icl|ins|opt|ift|eli|ert|run|ini|m[vw][axy]|in[wld]|de[wld]|(?:ad|sb)[bw]|cp[bwd]|lmb|blk|ext|smb)\s+[^\s=.]
    =\s*\S \.segment\s+[^\s"] #(?:if|else|end|while|cycle)\b
    \.(?:if|ifn?def|else|elseif|elif|endif|fi|macro|exitm?|rept|r|local|proc|struct|enum|array|var|zpvar|reg|def|define|undef)\b
    \.(?:end(?:[mrlpseatw]|pg|seg)?|(?:[mrlpsea]|pg)end|en|use|using|print|echo|error|nowarn|pages|segdef|align|ds)\b
    \.(?:d?byte|word|long|dword|by|wo|he|sb|cb|fl|bi|d[bwa]|[wld]?get|put|sav|xget|cbm|len|sizeof|filesize|fileexists|adr|rnd|test|while|or)\b
    \.(?:reloc|link|extrn|public|globa?l|symbol|long[ai]|[ai]size|(?:a|i|ai|ia)(?:8|16))\b
  `),
  label: /^[\w?@][\w?@.]*:?$/,
  isLastResort: true,
};

// What tells a source for MADS from others, when no dialect is named.

import type { Clues } from "../../../syntax/clues.js";

export const MADS_CLUES: Clues = { statement: /$^/, label: /$^/ };

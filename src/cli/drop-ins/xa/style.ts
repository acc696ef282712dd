// How a release of xa words its messages, and lays out its label file.

import { labelFileOf } from "./label-file.js";
import { messageLines } from "./messages.js";

export const XA_STYLE = { messageLines, labelFileOf };

export type Style = Readonly<typeof XA_STYLE>;

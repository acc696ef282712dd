// One short message at a time, about what has just happened or gone wrong.

import { signal } from "@preact/signals";

/** A notice disappears by itself, unless it reports a failure or offers an undo. */
interface Notice {
  readonly text: string;
  readonly isFailure?: boolean;
  readonly undo?: (() => void) | undefined;
}

export const notice = signal<Notice | undefined>(undefined);

/** `what` is the action, such as "Cannot open game.atr". */
export function reportFailure(what: string, error: unknown): void {
  notice.value = { text: `${what}: ${error instanceof Error ? error.message : String(error)}.`, isFailure: true };
}

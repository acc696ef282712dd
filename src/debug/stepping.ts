// The motions of a debugger. Each tells the session when it is complete; breakpoints and halts may end it sooner.

import { levelTracker } from "./call-stack.js";
import type { Session, Work } from "./session.js";

function countDown(count: number): () => boolean {
  let left = count;
  return () => --left === 0;
}

export function stepInto(session: Session, count = 1): Work {
  return session.forwards(countDown(count));
}

export function stepOver(session: Session, count = 1): Work {
  const isLevel = levelTracker(session.computer);
  const isLast = countDown(count);
  return session.forwards((transfer) => isLevel(transfer) && isLast());
}

export function stepOut(session: Session): Work {
  const isLevel = levelTracker(session.computer);
  let wasLevel = true;
  return session.forwards((transfer) => {
    const isOwnReturn = wasLevel && transfer === "return";
    wasLevel = isLevel(transfer);
    return isOwnReturn;
  });
}

export function runTo(session: Session, addresses: readonly number[] = []): Work {
  return session.forwards(() => addresses.includes(session.computer.pc));
}

export function stepBack(session: Session, count = 1): Work {
  return session.backwards(countDown(count));
}

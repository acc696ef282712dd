// The commands that move the program.

import type { Session, Work } from "../../debug/session.js";
import type { Computer } from "../../machines/computer.js";
import type { CommandLine } from "./command-line.js";

function countDown(count: number): () => boolean {
  let left = count;
  return () => --left === 0;
}

/**
 * Tells after each step whether the program is at the level at which it began. A call is over when a return has
 * given its stack back; that also holds for a routine that moves its return address past data.
 */
export function levelTracker(computer: Computer): (transfer: Computer["transfer"]) => boolean {
  let stackInCall: number | undefined;
  return (transfer) => {
    if (stackInCall === undefined && transfer === "call") stackInCall = computer.sp;
    else if (stackInCall !== undefined && transfer === "return" && computer.sp > stackInCall) stackInCall = undefined;
    return stackInCall === undefined;
  };
}

export function step(session: Session, line: CommandLine): Work {
  return session.forwards(countDown(line.count(1)));
}

export function next(session: Session, line: CommandLine): Work {
  const isLevel = levelTracker(session.computer);
  const isLast = countDown(line.count(1));
  return session.forwards((transfer) => isLevel(transfer) && isLast());
}

export function finish(session: Session): Work {
  const isLevel = levelTracker(session.computer);
  let wasLevel = true;
  return session.forwards((transfer) => {
    const isOwnReturn = wasLevel && transfer === "return";
    wasLevel = isLevel(transfer);
    return isOwnReturn;
  });
}

export function run(session: Session, line: CommandLine): Work {
  const goals = line.hasMore ? line.place("code").addresses : [];
  return session.forwards(() => goals.includes(session.computer.pc));
}

export function back(session: Session, line: CommandLine): Work {
  return session.backwards(countDown(line.count(1)));
}

export function reverse(session: Session): Work {
  return session.backwards(() => false);
}

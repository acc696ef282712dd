// The past of a run, as checkpoints. A run is a function of its state, so going back is restoring the last checkpoint
// before the goal and running forwards. Two things are not such a function, and are kept: what a trap did, which may
// have come from a file or the keyboard, and a change by the user, after which a checkpoint is made that must stay.

import type { SavedState } from "./types.js";

const STEPS_BETWEEN_CHECKPOINTS = 10_000;
/** A checkpoint takes about 400 KiB. */
const MOST_CHECKPOINTS = 128;
const MOST_RECORDED_BYTES = 64 << 20;

interface Checkpoint {
  readonly position: number;
  readonly state: SavedState;
  readonly followsChange: boolean;
}

export interface Replayable {
  /** The count of steps that have been taken. */
  readonly position: number;
  capture(): SavedState;
  /** Takes one step, whatever stop it met the first time. */
  replayStep(): void;
}

/** `Effect` is the record of what a trap did. */
export class Timeline<Effect extends { readonly size: number }> {
  /** The furthest position that has been reached. */
  private end: number;
  private checkpoints: Checkpoint[] = [];
  private readonly effects = new Map<number, Effect>();
  private recordedBytes = 0;
  /** The position at which `afterStep` next has something to do. */
  private nextStop = 0;
  private hasChanged = true;

  constructor(private readonly run: Replayable) {
    this.end = run.position;
  }

  get isReplaying(): boolean {
    return !this.hasChanged && this.run.position < this.end;
  }

  /** What was recorded beyond this position can no longer come true. */
  noteChange(): void {
    this.hasChanged = true;
  }

  beforeStep(): void {
    if (!this.hasChanged) return;
    const { position } = this.run;
    this.hasChanged = false;
    this.checkpoints = this.checkpoints.filter((checkpoint) => checkpoint.position < position);
    if (position < this.end) this.forgetEffects((at) => at >= position);
    this.end = position;
    this.addCheckpoint(true);
  }

  afterStep(): void {
    const { position } = this.run;
    if (position > this.end) this.end = position;
    if (position < this.nextStop) return;
    const checkpoint = this.checkpointBefore(position);
    if (checkpoint.position === position) this.restore(checkpoint);
    else this.addCheckpoint(false);
  }

  /** The effect of the trap in this step, if the step was taken before. */
  recordedEffect(): Effect | undefined {
    return this.effects.get(this.run.position);
  }

  recordEffect(effect: Effect): void {
    this.effects.set(this.run.position, effect);
    this.recordedBytes += effect.size;
    while (this.recordedBytes > MOST_RECORDED_BYTES && this.checkpoints.length > 1) this.forgetOldest();
  }

  /** Goes as near to the position as the record allows, and tells whether it got there. */
  seek(position: number): boolean {
    this.beforeStep();
    const goal = Math.min(Math.max(position, this.checkpoints[0]!.position), this.end);
    this.restore(this.checkpointBefore(goal));
    while (this.run.position < goal) this.run.replayStep();
    return goal === position;
  }

  /** Gives the latest earlier position at which `isWanted` holds. It leaves the run at some other position. */
  findEarlier(isWanted: () => boolean): number | undefined {
    const { run } = this;
    this.beforeStep();
    for (let last = run.position - 1; last > this.checkpoints[0]!.position; ) {
      const checkpoint = this.checkpointBefore(last - 1);
      let found: number | undefined;
      this.restore(checkpoint);
      while (run.position < last) {
        run.replayStep();
        if (isWanted()) found = run.position;
      }
      if (found !== undefined) return found;
      last = checkpoint.position;
    }
    return undefined;
  }

  private checkpointBefore(position: number): Checkpoint {
    return this.checkpoints.findLast((checkpoint) => checkpoint.position <= position)!;
  }

  private restore({ state }: Checkpoint): void {
    state.restore();
    this.findNextStop();
  }

  private findNextStop(): void {
    const { position } = this.run;
    const next = this.checkpoints.find((checkpoint) => checkpoint.position > position);
    this.nextStop = Math.min(position + STEPS_BETWEEN_CHECKPOINTS, next?.position ?? Number.POSITIVE_INFINITY);
  }

  private addCheckpoint(followsChange: boolean): void {
    const { checkpoints, run } = this;
    const { position } = run;
    const index = checkpoints.findLastIndex((checkpoint) => checkpoint.position < position) + 1;
    checkpoints.splice(index, 0, { position, state: run.capture(), followsChange });
    if (checkpoints.length > MOST_CHECKPOINTS) this.thinOut();
    this.findNextStop();
  }

  /** Drops the checkpoint that leaves the smallest gap for its distance, so they stay dense where the user is. */
  private thinOut(): void {
    const { checkpoints, run } = this;
    const losses = checkpoints.map(({ position, followsChange }, index) => {
      const [before, after] = [checkpoints[index - 1], checkpoints[index + 1]];
      if (followsChange || before === undefined) return Number.POSITIVE_INFINITY;
      return ((after?.position ?? this.end) - before.position) / Math.abs(run.position - position);
    });
    const changes = checkpoints.filter(({ followsChange }) => followsChange).length;
    if (changes > MOST_CHECKPOINTS / 2 && run.position === this.end) this.forgetOldest();
    else checkpoints.splice(losses.indexOf(Math.min(...losses)), Number(losses.some(Number.isFinite)));
  }

  private forgetOldest(): void {
    this.checkpoints.shift();
    const oldest = this.checkpoints[0]!.position;
    this.forgetEffects((at) => at < oldest);
  }

  private forgetEffects(isGone: (position: number) => boolean): void {
    for (const [position, { size }] of this.effects) {
      if (!isGone(position)) continue;
      this.effects.delete(position);
      this.recordedBytes -= size;
    }
  }
}

// Which cycles of a scan line ANTIC takes for the playfield and for memory refresh, and what it does in each.
//
// Playfield DMA runs on a clock: one bit that circles in a shift register, once for each byte. It is put in at the left
// edge and taken out at the right edge. A program that moves an edge in between can make ANTIC miss the bit, and then
// the fetches go on into the next line. A plan is that register's run over a line, worked out once and then reused.

import { CYCLES_PER_LINE, Slot } from "../video-bus.js";
import { MODES } from "./modes.js";

/** What ANTIC does in a cycle. The `Late` ones take the byte that the CPU moved in the cycle before. */
export enum Action {
  /** Copies a byte of screen memory to the line buffer. */
  Load = 1,
  /** Sends the graphics for the next byte of the line buffer to GTIA. */
  Show = 2,
  LateLoad = 4,
  LateShow = 8,
}

/** The low two bits of DMACTL. */
export enum Width {
  Off,
  Narrow,
  Normal,
  Wide,
}

export interface DmaSettings {
  readonly mode: number;
  /** Only the first row of a mode line reads the screen memory. */
  readonly isFirstRow: boolean;
  /** The width that is fetched, which on a scrolled line is more than is shown. */
  readonly width: Width;
  /** The cycles by which horizontal scrolling delays the fetches. */
  readonly delay: number;
}

export interface DmaPlan {
  readonly slots: Uint8Array;
  /** The `Action` bits of each cycle, with one more entry for what is left to do when the line ends. */
  readonly actions: Uint8Array;
  /** The DMA clock and `REFRESH_WAITS`, as each cycle begins and as the line ends. */
  readonly states: Uint16Array;
}

/** In the cycles before this one ANTIC reads the display list and the sprites, and raises its interrupts. */
export const FIRST_PLAYFIELD_CYCLE = 10;
/** By width, the cycle in which the DMA clock starts and the one in which it stops. */
const STARTS = [Number.NaN, 26, 18, FIRST_PLAYFIELD_CYCLE];
const STOPS = [106, 90, 98, 106];
/** From this cycle on ANTIC leaves the bus to the CPU, but still takes what is on it for the playfield. */
const END_OF_DMA = 106;
/** The cycles from a tick of the DMA clock to the fetch of a bitmap's byte, and to that of a character's graphics. */
export const BITMAP_LAG = 2;
export const FONT_LAG = 3;

const REFRESH = { first: 25, last: 57, step: 4 };
const REFRESH_WAITS = 0x100;

export class DmaPlanner {
  private readonly plans = new Map<number, DmaPlan>();

  /** The plan for a line that begins with the DMA clock in the given state, which is nearly always 0. */
  planLine(settings: DmaSettings, clock: number): DmaPlan {
    const { mode, isFirstRow, width, delay } = settings;
    const key = (clock << 10) | (mode << 6) | (delay << 3) | (width << 1) | (isFirstRow ? 1 : 0);
    let plan = this.plans.get(key);
    if (plan === undefined) {
      const states = new Uint16Array(CYCLES_PER_LINE + 1).fill(clock);
      const empty = { slots: new Uint8Array(CYCLES_PER_LINE), actions: new Uint8Array(CYCLES_PER_LINE + 1), states };
      plan = replan(empty, settings, 0);
      this.plans.set(key, plan);
    }
    return plan;
  }
}

/** Gives a plan that is like the old one before the cycle `from`, and follows the settings from there on. */
export function replan(old: DmaPlan, settings: DmaSettings, from: number): DmaPlan {
  const { source, cyclesPerByte } = MODES[settings.mode]!;
  const slots = old.slots.slice();
  const states = old.states.slice();
  const actions = old.actions.slice().fill(0, from + 1);
  actions[from]! &= Action.LateLoad | Action.LateShow;
  const start = STARTS[settings.width]! + settings.delay;
  const stop = STOPS[settings.width]! + settings.delay;
  const showLag = source === "bitmap" ? BITMAP_LAG : FONT_LAG;
  const loadLag = source === "bitmap" ? BITMAP_LAG : 0;
  let clock = states[from]! & 0xff;
  let refreshWaits = states[from]! >= REFRESH_WAITS;

  for (let cycle = from; cycle < CYCLES_PER_LINE; cycle++) {
    const ticks = cycle === start || (cycle !== stop && ((clock >> (cyclesPerByte - 1)) & 1) === 1);
    clock = source === "none" ? 0 : ((clock << 1) & 0xff) | (ticks ? 1 : 0);
    const loads = settings.isFirstRow && ((clock >> loadLag) & 1) === 1;
    const shows = ((clock >> showLag) & 1) === 1;
    const needsBus = loads || (shows && source !== "bitmap");
    let isStolen = needsBus && settings.width !== Width.Off && cycle < END_OF_DMA;
    if (needsBus && !isStolen) actions[cycle + 1] = (loads ? Action.LateLoad : 0) | (shows ? Action.LateShow : 0);
    else actions[cycle]! |= (loads ? Action.Load : 0) | (shows ? Action.Show : 0);

    // A refresh gives way to the playfield, and is lost if the next one comes before a free cycle.
    refreshWaits ||= cycle >= REFRESH.first && cycle <= REFRESH.last && (cycle - REFRESH.first) % REFRESH.step === 0;
    if (refreshWaits && !isStolen) {
      refreshWaits = false;
      isStolen = true;
    }
    const hasEvent = actions[cycle] !== 0 || cycle < FIRST_PLAYFIELD_CYCLE;
    slots[cycle] = (isStolen ? Slot.Stolen : 0) | (hasEvent ? Slot.Event : 0);
    states[cycle + 1] = clock | (refreshWaits ? REFRESH_WAITS : 0);
  }
  states[CYCLES_PER_LINE]! &= (1 << cyclesPerByte) - 1;
  return Object.freeze({ slots, actions, states });
}

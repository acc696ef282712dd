// A machine with chips as an editor's panel has it: at its real speed, with pictures going out and controls coming in.

import { latin1Text } from "../../base/text.js";
import { writePng } from "../../formats/generic/png.js";
import type { HardwareControls } from "../../machines/hardware/controls.js";
import { DIRECTIONS, type Input } from "../../machines/hardware/types.js";
import { refusal } from "./launch.js";
import type { PictureBody } from "./screen-protocol.js";

/** A machine that has fallen further behind than this does not hurry to catch up. */
const LONGEST_LAG_MS = 100;
/** A tap may be over between two frames, so its end is put off until a program can have seen it. */
const FRAMES_OF_TAP = 3;
const PORTS: readonly unknown[] = [0, 1, 2, 3];

function isInput(input: Input): boolean {
  if (input.kind === "key") return typeof input.key === "string" && typeof input.isDown === "boolean";
  if (!PORTS.includes(input.port)) return false;
  if (input.kind === "button") return typeof input.isDown === "boolean";
  if (input.kind === "paddle") return (input.position & 0xff) === input.position;
  const { kind, directions } = input;
  return kind === "stick" && Array.isArray(directions) && directions.every((each) => DIRECTIONS.includes(each));
}

export class Screen {
  private isPictureWanted = true;
  private frameDueAt = 0;
  private readonly pressedInFrame = new Map<string, number>();

  constructor(
    private readonly hardware: HardwareControls,
    private readonly send: (picture: PictureBody) => void,
  ) {}

  wantPicture(): void {
    this.isPictureWanted = true;
  }

  show(): void {
    this.isPictureWanted = false;
    this.send({ png: btoa(latin1Text(writePng(this.hardware.picture()))), frame: this.hardware.frame });
  }

  /** Shows the frame that has ended, and gives the milliseconds until the next is due. */
  endFrame(): number {
    if (this.isPictureWanted) this.show();
    const { linesPerFrame, cyclesPerLine, cyclesPerSecond } = this.hardware.timing;
    const now = performance.now();
    if (this.frameDueAt < now - LONGEST_LAG_MS) this.frameDueAt = now;
    this.frameDueAt += (1000 * linesPerFrame * cyclesPerLine) / cyclesPerSecond;
    return Math.max(0, this.frameDueAt - now);
  }

  /** A key that the machine lacks does nothing, as on a real keyboard. */
  take(input: Input): void {
    if (!isInput(input)) throw refusal("this is no stick, button, paddle or key");
    const { hardware, pressedInFrame } = this;
    if (input.kind === "key" && !hardware.hasKey(input.key)) return;
    const control = input.kind === "key" ? input.key : `${input.kind} ${input.port}`;
    const pressed = pressedInFrame.get(control) ?? Number.NEGATIVE_INFINITY;
    const isRelease = "isDown" in input && !input.isDown;
    if (!isRelease) pressedInFrame.set(control, hardware.frame);
    const isTap = isRelease && pressed <= hardware.frame && hardware.frame < pressed + FRAMES_OF_TAP;
    if (isTap) hardware.schedule([{ ...input, frame: pressed + FRAMES_OF_TAP }]);
    else hardware.input(input);
  }
}

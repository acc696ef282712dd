// The KERNAL's eight routines for the serial bus. All that a KERNAL does with files is made of these.

import type { Chip } from "../../cpu/chip.js";
import type { AfterTrap, Trap } from "../../hardware/firmware.js";
import { CYCLES_PER_BYTE } from "../../machine.js";
import { RETURN } from "../petscii.js";
import { COMMAND_CHANNEL, type Drive } from "./drive.js";

export const DRIVE_DEVICE = 8;
const STATUS = 0x90;

enum Status {
  TimedOut = 0x02,
  EndOfFile = 0x40,
  NoDevice = 0x80,
}

/** A secondary address is one of these, plus the channel. */
enum Command {
  Close = 0xe0,
  Open = 0xf0,
}

export class SerialBus {
  /** The drive, while it is the device that was addressed. */
  private addressed: Drive | undefined;
  private channel = 0;
  /** The name or the command that is being sent. */
  private text: number[] | undefined;

  constructor(
    private readonly cpu: Chip,
    private readonly drive: Drive | undefined,
  ) {}

  /** The routines by their names in the jump table. Each clears the carry. */
  routines(): ReadonlyMap<string, Trap> {
    const routines: Record<string, Trap> = {
      LISTEN: () => this.address(),
      TALK: () => this.address(),
      SECOND: () => this.listenOnChannel(),
      TKSA: () => this.chooseChannel(),
      CIOUT: () => this.send(),
      ACPTR: () => this.receive(),
      UNLSN: () => this.unlisten(),
      UNTLK: () => undefined,
    };
    const withCarryClear = (routine: Trap) => () => {
      this.cpu.carry = 0;
      return routine();
    };
    return new Map(Object.entries(routines).map(([name, routine]) => [name, withCarryClear(routine)]));
  }

  private address(): void {
    this.addressed = this.cpu.a === DRIVE_DEVICE ? this.drive : undefined;
    if (this.addressed === undefined) this.addStatus(Status.NoDevice);
  }

  private chooseChannel(): void {
    this.channel = this.cpu.a & 0x0f;
  }

  private listenOnChannel(): void {
    this.chooseChannel();
    const command = this.cpu.a & 0xf0;
    if (command === Command.Close) this.addressed?.close(this.channel);
    else if (command === Command.Open || this.channel === COMMAND_CHANNEL) this.text = [];
  }

  private send(): void {
    if (this.text) this.text.push(this.cpu.a);
    else this.addressed?.put(this.channel, this.cpu.a);
    this.cpu.cycles += CYCLES_PER_BYTE;
  }

  private receive(): void {
    const { cpu } = this;
    const read = this.addressed?.get(this.channel);
    if (read === undefined) this.addStatus(Status.EndOfFile | Status.TimedOut);
    else if (read.isLast) this.addStatus(Status.EndOfFile);
    cpu.a = cpu.result = read?.byte ?? RETURN;
    cpu.cycles += CYCLES_PER_BYTE;
  }

  private unlisten(): AfterTrap | undefined {
    const { addressed, channel, text } = this;
    if (addressed && text) {
      if (channel !== COMMAND_CHANNEL) addressed.open(channel, text);
      else if (!addressed.command(text)) return "unserved";
    }
    this.text = undefined;
    return undefined;
  }

  private addStatus(bits: number): void {
    this.cpu.write(STATUS, this.cpu.memory[STATUS]! | bits);
  }
}

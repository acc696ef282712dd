// The board of an 800XL: it decodes the chips' addresses, and wires them to the memory, the controls and the CPU.

import { Board } from "../../hardware/board.js";
import { type ChipRegisters, type HardwareOptions, type Input, stickBits, type Tv } from "../../hardware/types.js";
import { isKey, Keyboard } from "./keyboard.js";
import { MemoryMap } from "./memory-map.js";
import { PiaPort } from "./pia.js";
import { POKEY, Pokey, type PokeyBus } from "./pokey.js";
import { type BuildVideo, CYCLES_PER_LINE, LINES_PER_FRAME, PICTURE, type Video, type VideoBus } from "./video-bus.js";

const CYCLES_PER_SECOND: Readonly<Record<Tv, number>> = { pal: 1_773_447, ntsc: 1_789_773 };
const [GTIA, PIA, ANTIC] = [0xd000, 0xd300, 0xd400];
const WSYNC = 0xd40a;
/** After a write to WSYNC the CPU gets one more cycle, and then waits for this one. */
const WSYNC_END = 105;
const WSYNC_DELAY = 2;
const PORT_COUNT = 2;
const CARTRIDGE_TRIGGER = 0x08;

export class AtariBoard extends Board implements VideoBus, PokeyBus {
  readonly tv: Tv;
  triggers = 0x07;
  private readonly keyboard = new Keyboard();
  private readonly ports = [new PiaPort(), new PiaPort()] as const;
  private readonly pokey: Pokey;
  private readonly video: Video;
  private isPokeyIrq = false;

  constructor(
    buildVideo: BuildVideo,
    { tv = "pal", cartridge, onAudio }: HardwareOptions,
    private readonly map = new MemoryMap(cartridge),
  ) {
    const cyclesPerSecond = CYCLES_PER_SECOND[tv];
    super(
      Object.freeze({ cyclesPerLine: CYCLES_PER_LINE, linesPerFrame: LINES_PER_FRAME[tv], cyclesPerSecond }),
      PICTURE,
      map,
    );
    this.tv = tv;
    if (map.hasCartridge) this.triggers |= CARTRIDGE_TRIGGER;
    this.pokey = new Pokey(this, onAudio && cyclesPerSecond);
    this.video = buildVideo(this);
  }

  get palette(): Uint8Array {
    return this.video.palette;
  }

  get consoleKeys(): number {
    return this.keyboard.consoleKeys;
  }

  switchOn(rom: Uint8Array): void {
    this.map.insertOs(rom);
    this.startLine();
  }

  showsFirmware(address: number): boolean {
    return this.map.showsOs(address);
  }

  bankAt(address: number): number {
    return this.map.bankAt(address);
  }

  hasKey(key: string): boolean {
    return isKey(key);
  }

  /** An XL has two ports, with two paddles each. Input for another is ignored. */
  input(input: Input): void {
    const { keyboard, pokey } = this;
    if (input.kind === "key") {
      keyboard.set(input.key, input.isDown);
      pokey.catchUp();
      pokey.setKey(keyboard.code, keyboard.isShifted);
      if (input.key === "break" && input.isDown) pokey.pressBreak();
    } else if (input.kind === "paddle") {
      if (input.port < 2 * PORT_COUNT) pokey.paddles[input.port] = input.position;
    } else if (input.port >= PORT_COUNT) return;
    else if (input.kind === "button") {
      this.triggers = (this.triggers & ~(1 << input.port)) | (Number(!input.isDown) << input.port);
    } else {
      const pushed = stickBits(input.directions);
      const shift = 4 * input.port;
      this.ports[0].inputs = (this.ports[0].inputs | (0x0f << shift)) & ~(pushed << shift);
    }
  }

  chips(): ChipRegisters[] {
    const pia = ["PORTA", "PORTB", "PACTL", "PBCTL"].map((name, index) => ({
      name,
      address: PIA + index,
      value: this.peekChip(PIA + index),
    }));
    this.pokey.catchUp();
    return [
      ...this.video.registers(),
      { chip: "POKEY", registers: this.pokey.registers() },
      { chip: "PIA", registers: pia },
    ];
  }

  takeSamples(): Int16Array | undefined {
    return this.pokey.takeSamples();
  }

  fetch(address: number): number {
    return this.map.readForAntic(address);
  }

  raiseNmi(): void {
    this.lines.raiseNmi(this.cycles, true);
  }

  setSpeaker(isOn: boolean): void {
    this.pokey.setSpeaker(isOn);
  }

  setPokeyIrq(isPulled: boolean, cycle: number): void {
    this.isPokeyIrq = isPulled;
    this.lines.setIrq(isPulled || this.ports[0].wantsInterrupt || this.ports[1].wantsInterrupt, cycle);
  }

  protected readChip(address: number): number {
    if ((address & 0xff02) !== PIA) return this.peekChip(address);
    const value = this.ports[address & 1]!.readData();
    this.setPokeyIrq(this.isPokeyIrq, this.cycles);
    return value;
  }

  protected peekChip(address: number): number {
    switch (address & 0xff00) {
      case GTIA:
        return this.video.read(address & 0xff1f);
      case ANTIC:
        return this.video.read(address & 0xff0f);
      case POKEY:
        this.pokey.catchUp();
        return this.pokey.read(address & 0x0f);
      case PIA:
        return address & 2 ? this.ports[address & 1]!.control : this.ports[address & 1]!.peekData();
      default:
        return 0xff;
    }
  }

  protected writeOutsideRam(address: number, value: number): void {
    const page = address & 0xff00;
    if (page === GTIA) this.video.write(address & 0xff1f, value);
    else if (page === POKEY) this.pokey.write(address & 0x0f, value);
    else if (page === PIA) this.writePia(address, value);
    else if (page === ANTIC) {
      if ((address & 0xff0f) === WSYNC) this.waitForSync();
      this.video.write(address & 0xff0f, value);
    }
  }

  protected startLine(): void {
    this.video.startLine();
  }

  protected videoEvent(): void {
    this.video.event();
  }

  protected endLine(): void {
    this.video.endLine();
  }

  protected alarm(): void {
    this.pokey.catchUp();
  }

  private writePia(address: number, value: number): void {
    const port = this.ports[address & 1]!;
    if (address & 2) port.writeControl(value);
    else port.writeData(value);
    if (address & 1) this.map.select(port.pins);
    this.setPokeyIrq(this.isPokeyIrq, this.cycles);
  }

  private waitForSync(): void {
    const { cycles, cycle } = this;
    const end = cycle + WSYNC_DELAY > WSYNC_END ? CYCLES_PER_LINE + WSYNC_END : WSYNC_END;
    this.halt(cycles + WSYNC_DELAY, cycles - cycle + end);
  }
}

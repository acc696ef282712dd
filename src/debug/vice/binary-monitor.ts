// VICE's binary monitor, as the chapter of that name in VICE's manual describes it. Calls go in and requests come out;
// the bytes that come back become their answers. Any request stops the emulated machine, and only `resume` starts it.

import { hex, latin1Bytes, latin1Text, utf8Bytes } from "../../base/text.js";
import { wordAt } from "../../base/words.js";
import { LAST_ADDRESS, MEMORY_SIZE } from "../../formats/addresses.js";
import type { Trigger } from "../breakpoints.js";

const START_OF_TEXT = 0x02;
const API_VERSION = 0x02;
const RESPONSE_HEADER_SIZE = 12;
/** The longest answer that is asked for is the whole memory, after a word for its length. */
const LONGEST_BODY = MEMORY_SIZE + 2;
/** A response with this request ID is an event. */
const EVENT_ID = 0xffffffff;
const MAIN_MEMORY = 0;
const CPU_BANK = [0, 0];

const COMMAND = {
  getMemory: 0x01,
  setMemory: 0x02,
  setCheckpoint: 0x12,
  deleteCheckpoint: 0x13,
  toggleCheckpoint: 0x15,
  setCondition: 0x22,
  getRegisters: 0x31,
  setRegisters: 0x32,
  ping: 0x81,
  listRegisters: 0x83,
  resume: 0xaa,
  autostart: 0xdd,
} as const;
const EVENT = { checkpoint: 0x11, jam: 0x61, stopped: 0x62 } as const;
const OPERATIONS: Readonly<Record<Trigger, number>> = { read: 1, write: 2, execute: 4 };

/** The emulator has ended, does not answer, or cannot be understood. No request succeeds after this. */
export class EmulatorLost extends Error {}

export interface CheckpointHit {
  readonly trigger: Trigger;
  /** The first address of the checkpoint. */
  readonly address: number;
}

interface Waiter<T> {
  resolve(value: T): void;
  reject(error: EmulatorLost): void;
}

const word = (value: number): number[] => [value & 0xff, (value >> 8) & 0xff];
const long = (value: number): number[] => [...word(value), ...word(value >>> 16)];
const longAt = (bytes: Uint8Array, offset: number): number =>
  wordAt(bytes, offset) + wordAt(bytes, offset + 2) * 0x10000;
const counted = (bytes: Uint8Array): number[] => [bytes.length, ...bytes];

// array = count:word { size:byte item }
function itemsOf(body: Uint8Array): Uint8Array[] {
  const items: Uint8Array[] = [];
  for (let at = 2; at < body.length && items.length < wordAt(body, 0); at += 1 + body[at]!) {
    items.push(body.subarray(at + 1, at + 1 + body[at]!));
  }
  return items;
}

function hitOf(body: Uint8Array): CheckpointHit {
  const operation = body[11];
  const trigger = operation === OPERATIONS.read ? "read" : operation === OPERATIONS.write ? "write" : "execute";
  return { trigger, address: wordAt(body, 5) };
}

export class BinaryMonitor {
  private received = new Uint8Array(0);
  private lastId = 0;
  private readonly requests = new Map<number, Waiter<Uint8Array>>();
  private run: Waiter<CheckpointHit[]> | undefined;
  private hits: CheckpointHit[] = [];
  private loss: EmulatorLost | undefined;
  private onLoss!: (explanation: string) => void;
  /** This gives the explanation, if the emulator is ever lost. */
  readonly lost = new Promise<string>((resolve) => {
    this.onLoss = resolve;
  });

  constructor(
    private readonly send: (bytes: Uint8Array) => void,
    /** How long an answer may take. */
    private readonly patienceMs: number,
  ) {}

  // response = STX version length:long type error request:long body
  receive(bytes: Uint8Array): void {
    let rest = new Uint8Array(this.received.length + bytes.length);
    rest.set(this.received);
    rest.set(bytes, this.received.length);
    while (rest.length >= RESPONSE_HEADER_SIZE && this.loss === undefined) {
      const end = RESPONSE_HEADER_SIZE + longAt(rest, 2);
      if (rest[0] !== START_OF_TEXT || end > RESPONSE_HEADER_SIZE + LONGEST_BODY) {
        this.lose("VICE's answer is not in the protocol of its binary monitor");
      } else if (rest.length < end) break;
      else this.dispatch(rest[6]!, rest[7]!, longAt(rest, 8), rest.subarray(RESPONSE_HEADER_SIZE, end));
      rest = rest.subarray(end);
    }
    this.received = rest;
  }

  /** Fails all that waits, and every later request. The first explanation is the one that stays. */
  lose(explanation: string): void {
    if (this.loss !== undefined) return;
    this.loss = new EmulatorLost(explanation);
    for (const waiter of [...this.requests.values(), this.run]) waiter?.reject(this.loss);
    this.onLoss(explanation);
  }

  /** Runs the machine until it stops. A stop that no checkpoint caused has no hits. */
  resume(): Promise<CheckpointHit[]> {
    return this.runBy(() => this.request(COMMAND.resume));
  }

  /** Resets the machine with the cartridge in it, and runs it until it stops. */
  startCartridge(path: string): Promise<CheckpointHit[]> {
    return this.runBy(() => this.autostart(path));
  }

  private async runBy(start: () => Promise<unknown>): Promise<CheckpointHit[]> {
    this.hits = [];
    const stop = new Promise<CheckpointHit[]>((resolve, reject) => {
      this.run = { resolve, reject };
    });
    const [hits] = await Promise.all([stop, start()]);
    return hits;
  }

  /** Makes `resume` end, which also tells of a failure. */
  interrupt(): void {
    if (this.run !== undefined) this.request(COMMAND.ping).catch(() => {});
  }

  /** Resets the machine, which then loads the file and runs it. */
  async autostart(path: string): Promise<void> {
    const name = utf8Bytes(path);
    if (name.length > 0xff) this.lose(`VICE takes no file name as long as ${path}`);
    await this.request(COMMAND.autostart, [1, ...word(0), ...counted(name)]);
  }

  /** Reads all that the CPU sees, with no effect on the chips. */
  async memory(): Promise<Uint8Array> {
    const body = await this.request(COMMAND.getMemory, [
      0,
      ...word(0),
      ...word(LAST_ADDRESS),
      MAIN_MEMORY,
      ...CPU_BANK,
    ]);
    return body.subarray(2);
  }

  /** Writes as the CPU would. The bytes must not go past the last address. */
  async write(address: number, bytes: readonly number[]): Promise<void> {
    const range = [...word(address), ...word(address + bytes.length - 1)];
    await this.request(COMMAND.setMemory, [1, ...range, MAIN_MEMORY, ...CPU_BANK, ...bytes]);
  }

  /** Gives the ID of each register by its name. The IDs may differ between versions. */
  async registerIds(): Promise<Map<string, number>> {
    const items = itemsOf(await this.request(COMMAND.listRegisters, [MAIN_MEMORY]));
    return new Map(items.map((item) => [latin1Text(item.subarray(3, 3 + item[2]!)), item[0]!]));
  }

  /** Gives the value of each register by its ID. */
  async registers(): Promise<Map<number, number>> {
    const items = itemsOf(await this.request(COMMAND.getRegisters, [MAIN_MEMORY]));
    return new Map(items.map((item) => [item[0]!, wordAt(item, 1)]));
  }

  async setRegister(id: number, value: number): Promise<void> {
    await this.request(COMMAND.setRegisters, [MAIN_MEMORY, ...word(1), 3, id, ...word(value)]);
  }

  /** Gives the number of a new checkpoint, which is enabled, stops the machine and stays after a hit. */
  async addCheckpoint(trigger: Trigger, first: number, last = first): Promise<number> {
    const body = [...word(first), ...word(last), 1, 1, OPERATIONS[trigger], 0];
    return longAt(await this.request(COMMAND.setCheckpoint, body), 0);
  }

  async deleteCheckpoint(number: number): Promise<void> {
    await this.request(COMMAND.deleteCheckpoint, long(number));
  }

  async enableCheckpoint(number: number, isEnabled: boolean): Promise<void> {
    await this.request(COMMAND.toggleCheckpoint, [...long(number), Number(isEnabled)]);
  }

  /** The condition is in the language of VICE's text monitor. */
  async setCondition(number: number, condition: string): Promise<void> {
    await this.request(COMMAND.setCondition, [...long(number), ...counted(latin1Bytes(condition))]);
  }

  // request = STX version length:long request:long command body
  private request(command: number, body: readonly number[] = []): Promise<Uint8Array> {
    if (this.loss !== undefined) return Promise.reject(this.loss);
    const id = ++this.lastId;
    const timer = setTimeout(
      () => this.lose(`VICE did not answer within ${this.patienceMs / 1000} s`),
      this.patienceMs,
    );
    return new Promise<Uint8Array>((resolve, reject) => {
      this.requests.set(id, { resolve, reject });
      this.send(Uint8Array.from([START_OF_TEXT, API_VERSION, ...long(body.length), ...long(id), command, ...body]));
    }).finally(() => {
      clearTimeout(timer);
      this.requests.delete(id);
    });
  }

  private dispatch(type: number, error: number, id: number, body: Uint8Array): void {
    if (error !== 0) this.lose(`VICE refused a request, with the error $${hex(error, 2)}`);
    else if (id !== EVENT_ID) this.requests.get(id)?.resolve(body);
    else if (type === EVENT.checkpoint) this.hits.push(hitOf(body));
    else if (type === EVENT.stopped || type === EVENT.jam) {
      this.run?.resolve(this.hits);
      this.run = undefined;
    }
  }
}

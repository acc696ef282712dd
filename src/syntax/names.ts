// Each distinct name becomes one object, found by a hash of its bytes. From then on names compare by identity, and no
// string is made for one unless somebody asks for it.

import { byteTable, LOWER_CASE } from "../base/characters.js";
import { latin1Bytes, latin1Text } from "../base/text.js";

export class Name {
  private decoded: string | undefined = undefined;

  constructor(
    /** The ids count from 0, so a table by name can be an array. */
    readonly id: number,
    readonly bytes: Uint8Array,
    readonly start: number,
    readonly end: number,
  ) {}

  /** The name as it was first spelt. */
  get text(): string {
    this.decoded ??= latin1Text(this.bytes, this.start, this.end);
    return this.decoded;
  }
}

/** A name is hashed as a number in this base. So short ones of one length, such as mnemonics, differ in their hashes. */
const HASH_BASE = 257;
const LONGEST_EXACT = 3;

/** Spreads the hashes of names that differ only in their last byte over the table. */
function scattered(hash: number): number {
  const product = Math.imul(hash, 0x2545f491);
  return product ^ (product >>> 15);
}

export class Names {
  private readonly all: Name[] = [];
  /**
   * A hash table with open addressing, which is at most half full. A bucket is two numbers, the hash and the id plus 1,
   * so a search touches no name but the one that it finds.
   */
  private buckets = new Int32Array(2048);
  private readonly fold: Uint8Array;

  constructor(letterCase: "matters" | "ignored") {
    this.fold = letterCase === "ignored" ? LOWER_CASE : byteTable((byte) => byte);
  }

  intern(bytes: Uint8Array, start: number, end: number): Name {
    const { fold, buckets, all } = this;
    let hash = 0;
    for (let index = start; index < end; index++) hash = (Math.imul(hash, HASH_BASE) + fold[bytes[index]!]!) | 0;
    const mask = buckets.length - 2;
    let bucket = scattered(hash) & mask;
    for (; buckets[bucket + 1] !== 0; bucket = (bucket + 2) & mask) {
      if (buckets[bucket] !== hash) continue;
      const name = all[buckets[bucket + 1]! - 1]!;
      if (name.end - name.start !== end - start) continue;
      if (end - start <= LONGEST_EXACT || this.spells(name, bytes, start, end)) return name;
    }
    const name = new Name(all.length, bytes, start, end);
    buckets[bucket] = hash;
    buckets[bucket + 1] = all.push(name);
    if (all.length * 4 > buckets.length) this.grow();
    return name;
  }

  of(text: string): Name {
    return this.intern(latin1Bytes(text), 0, text.length);
  }

  private spells(name: Name, bytes: Uint8Array, start: number, end: number): boolean {
    const { fold } = this;
    const spelling = name.bytes;
    for (let index = start, own = name.start; index < end; index++, own++) {
      if (fold[bytes[index]!] !== fold[spelling[own]!]) return false;
    }
    return true;
  }

  private grow(): void {
    const old = this.buckets;
    const buckets = new Int32Array(old.length * 4);
    const mask = buckets.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let to = scattered(old[from]!) & mask;
      while (buckets[to + 1] !== 0) to = (to + 2) & mask;
      buckets[to] = old[from]!;
      buckets[to + 1] = old[from + 1]!;
    }
    this.buckets = buckets;
  }
}

/** A map from names to values. It is an array by their ids, because it is consulted at every use of a name. */
export class NameTable<Value> {
  private readonly byId: (Value | undefined)[] = [];

  get({ id }: Name): Value | undefined {
    return id < this.byId.length ? this.byId[id] : undefined;
  }

  set({ id }: Name, value: Value): void {
    while (this.byId.length < id) this.byId.push(undefined);
    this.byId[id] = value;
  }

  delete({ id }: Name): void {
    if (id < this.byId.length) this.byId[id] = undefined;
  }

  values(): Value[] {
    return this.byId.filter((value) => value !== undefined);
  }

  clear(): void {
    this.byId.fill(undefined);
  }
}

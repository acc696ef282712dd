// Bytes are collected in a typed array that doubles when it is full, so that writing one costs next to nothing.

/** A list of bytes that grows as it is written. Values are cut to their low bits; words go low byte first. */
export class ByteBuffer {
  /** Only the first `length` bytes count, and a write may replace the array. */
  data: Uint8Array;
  length = 0;

  constructor(capacity = 1024) {
    this.data = new Uint8Array(capacity);
  }

  byte(value: number): void {
    if (this.length === this.data.length) this.grow(1);
    this.data[this.length++] = value;
  }

  word(value: number): void {
    this.byte(value);
    this.byte(value >> 8);
  }

  bytes(values: ArrayLike<number>): void {
    this.reserve(values.length);
    this.data.set(values, this.length);
    this.length += values.length;
  }

  /** Appends part of an array. For a few bytes this is much cheaper than making a view of them. */
  copy(from: Uint8Array, start: number, end: number): void {
    this.reserve(end - start);
    const data = this.data;
    let length = this.length;
    for (let index = start; index < end; index++) data[length++] = from[index]!;
    this.length = length;
  }

  fill(count: number, value: number): void {
    this.reserve(count);
    this.data.fill(value, this.length, this.length + count);
    this.length += count;
  }

  /** Appends each character as one byte. */
  text(characters: string): void {
    const start = this.extend(characters.length);
    const { data } = this;
    for (let index = 0; index < characters.length; index++) data[start + index] = characters.charCodeAt(index);
  }

  toBytes(): Uint8Array {
    return this.data.slice(0, this.length);
  }

  /** Adds bytes for the caller to set, and gives the offset of the first. */
  protected extend(count: number): number {
    this.reserve(count);
    this.length += count;
    return this.length - count;
  }

  private reserve(count: number): void {
    if (this.length + count > this.data.length) this.grow(count);
  }

  protected grow(count: number, largest = Number.POSITIVE_INFINITY): void {
    const larger = new Uint8Array(Math.max(Math.min(this.data.length * 2, largest), this.length + count));
    larger.set(this.data);
    this.data = larger;
  }
}

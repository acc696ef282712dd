// An object goes in, and a copy of all that it holds comes out, which can be put back. The copy follows every field, so
// a device's new field is saved without anybody remembering it. Functions, Maps, Sets and frozen objects are not
// followed: they are how a device refers to what lies outside the machine, or never changes.

type Fields = Record<string, unknown>;

export class Snapshot {
  private readonly objects = new Map<object, Fields>();
  private readonly arrays = new Map<unknown[], unknown[]>();
  private readonly buffers = new Map<ArrayBufferLike, Uint8Array>();

  constructor(...roots: object[]) {
    for (const root of roots) this.copy(root);
  }

  /** Puts the values back into the very objects that they came from. */
  restore(): void {
    for (const [object, fields] of this.objects) Object.assign(object, fields);
    for (const [array, items] of this.arrays) array.splice(0, array.length, ...items);
    for (const [buffer, bytes] of this.buffers) new Uint8Array(buffer).set(bytes);
  }

  private copy(value: unknown): void {
    if (typeof value !== "object" || value === null || value instanceof Map || value instanceof Set) return;
    if (ArrayBuffer.isView(value)) {
      if (!this.buffers.has(value.buffer)) this.buffers.set(value.buffer, new Uint8Array(value.buffer).slice());
    } else if (Array.isArray(value)) {
      if (Object.isFrozen(value) || this.arrays.has(value)) return;
      this.arrays.set(value, [...value]);
      for (const item of value) this.copy(item);
    } else if (!Object.isFrozen(value) && !this.objects.has(value)) {
      this.objects.set(value, { ...value });
      for (const field of Object.values(value)) this.copy(field);
    }
  }
}

// A SpartaDOS file or directory is a chain of sector maps. Each map holds the number of the next map, that of the one
// before, and then the numbers of data sectors. A data sector numbered 0 is a hole, which reads as zeros.

import { wordAt } from "../../../../base/words.js";
import type { DiskPath } from "../../../disk.js";
import { checkSector, damaged } from "../dos-error.js";
import { type Volume, wordBytes } from "./volume.js";

const MAP = { next: 0, previous: 2, data: 4 } as const;

function numbersPerMap(sectorSize: number): number {
  return (sectorSize - MAP.data) / 2;
}

/** The data sectors and the maps that a file of this length takes. */
export function sectorsNeeded(length: number, sectorSize: number): number {
  const data = Math.ceil(length / sectorSize);
  return data + Math.max(1, Math.ceil(data / numbersPerMap(sectorSize)));
}

export class MappedFile {
  private readonly maps: number[] = [];
  /** One number for each place in the maps, used or not. */
  private readonly data: number[] = [];
  private readonly sectorSize: number;

  constructor(
    private readonly volume: Volume,
    readonly path: DiskPath,
    readonly firstMap: number,
  ) {
    const { image } = volume;
    this.sectorSize = image.sectorSize;
    const visited = new Set<number>();
    let map = firstMap;
    do {
      checkSector(image, volume, this, map);
      if (visited.has(map)) throw damaged(this, `sector ${this.maps.at(-1)} loops back to sector ${map}`);
      visited.add(map);
      this.appendMap(map);
      map = wordAt(image.sector(map), MAP.next);
    } while (map !== 0);
  }

  /** Writes a new file to sectors that it takes from `free`. The caller marks them as used. */
  static create(volume: Volume, path: DiskPath, content: Uint8Array, free: number[]): MappedFile {
    const { sectorSize } = volume.image;
    const perMap = numbersPerMap(sectorSize);
    const sectors = free.splice(0, sectorsNeeded(content.length, sectorSize));
    const fill = (sector: number, values: ArrayLike<number>): void => {
      const bytes = new Uint8Array(sectorSize);
      bytes.set(values);
      volume.put(sector, 0, bytes);
    };
    // Each map is followed by the data sectors that it names.
    for (let start = 0, offset = 0; start < sectors.length; start += perMap + 1) {
      const data = sectors.slice(start + 1, start + 1 + perMap);
      const links = [sectors[start + perMap + 1] ?? 0, sectors[start - perMap - 1] ?? 0];
      fill(sectors[start]!, [...links, ...data].flatMap(wordBytes));
      for (const sector of data) {
        fill(sector, content.subarray(offset, offset + sectorSize));
        offset += sectorSize;
      }
    }
    return new MappedFile(volume, path, sectors[0]!);
  }

  /** The maps, and the data sectors that hold the first `length` bytes. */
  sectors(length: number): number[] {
    return [...this.maps, ...this.dataSectors(length).filter((sector) => sector !== 0)];
  }

  read(length: number): Uint8Array {
    const sectors = this.dataSectors(length);
    const content = new Uint8Array(sectors.length * this.sectorSize);
    sectors.forEach((sector, index) => {
      if (sector !== 0) content.set(this.volume.image.sector(sector), index * this.sectorSize);
    });
    return content.slice(0, length);
  }

  /** The sector that holds a byte, which is 0 for a hole. */
  sectorAt(offset: number): number {
    return this.data[Math.floor(offset / this.sectorSize)] ?? 0;
  }

  /** Changes bytes that have a sector already, with one write for each sector. */
  put(offset: number, bytes: ArrayLike<number>): void {
    const start = offset % this.sectorSize;
    const values = Array.from(bytes);
    const rest = values.splice(this.sectorSize - start);
    this.volume.put(this.sectorAt(offset), start, values);
    if (rest.length > 0) this.put(offset + values.length, rest);
  }

  /** How many free sectors `grow` takes. */
  sectorsToGrow(length: number, newLength: number): number {
    const index = Math.ceil(length / this.sectorSize);
    if (newLength <= index * this.sectorSize) return 0;
    return index < this.data.length ? 1 : 2;
  }

  /** Makes room for up to a sector more. A sector is cleared and marked as used before anything leads to it. */
  grow(length: number, newLength: number, free: number[]): void {
    const { volume } = this;
    const taken = free.splice(0, this.sectorsToGrow(length, newLength));
    const [sector, map] = taken;
    if (sector === undefined) return;
    for (const each of taken) volume.put(each, 0, new Uint8Array(this.sectorSize));
    volume.mark(taken, false);
    if (map !== undefined) {
      volume.put(map, MAP.previous, wordBytes(this.maps.at(-1)!));
      volume.put(this.maps.at(-1)!, MAP.next, wordBytes(map));
      this.appendMap(map);
    }
    const index = Math.ceil(length / this.sectorSize);
    const perMap = numbersPerMap(this.sectorSize);
    volume.put(this.maps[Math.floor(index / perMap)]!, MAP.data + 2 * (index % perMap), wordBytes(sector));
    this.data[index] = sector;
  }

  private appendMap(map: number): void {
    const bytes = this.volume.image.sector(map);
    this.maps.push(map);
    for (let offset = MAP.data; offset < bytes.length; offset += 2) this.data.push(wordAt(bytes, offset));
  }

  private dataSectors(length: number): number[] {
    const count = Math.ceil(length / this.sectorSize);
    if (count > this.data.length) {
      throw damaged(this, `it claims ${length} bytes, but its map ends with sector ${this.maps.at(-1)}`);
    }
    const sectors = this.data.slice(0, count);
    for (const sector of sectors) if (sector !== 0) checkSector(this.volume.image, this.volume, this, sector);
    return sectors;
  }
}

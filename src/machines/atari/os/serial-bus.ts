// The devices on the serial bus, which are disk drives with an image in them. A request in the device control block
// is answered at once, and its status comes back in Y and in DSTATS.

import { DosError } from "../../../formats/atari/disk/dos-error.js";
import { DENSITIES, DiskImage, LARGE_SECTOR } from "../../../formats/atari/disk/image.js";
import { FormatError } from "../../../formats/format-error.js";
import type { Chip } from "../../cpu/chip.js";
import { CYCLES_PER_BYTE } from "../../machine.js";
import type { FileSystem } from "../../simulator.js";
import { Status } from "../control-block.js";

const DCB = { device: 0x300, unit: 0x301, command: 0x302, status: 0x303, buffer: 0x304, length: 0x308, aux: 0x30a };
const FIRST_DRIVE = 0x31;
const DRIVE_COUNT = 8;
const COMMAND = { read: 0x52, write: 0x57, put: 0x50, status: 0x53, geometry: 0x4e };
const DRIVE_STATUS = { writeProtected: 0x08, motorOn: 0x10, double: 0x20, enhanced: 0x80 };
const TRACKS = 40;

export class SerialBus {
  constructor(
    private readonly cpu: Chip,
    /** This disk is in drive 1. It is a copy, so what is written to it lasts only for the run. */
    private readonly bootDisk: DiskImage | undefined,
    private readonly files: FileSystem | undefined,
  ) {}

  /** The number of the drive that the request is for, if it is for one. */
  get drive(): number | undefined {
    const { memory } = this.cpu;
    const drive = memory[DCB.device]! + memory[DCB.unit]! - FIRST_DRIVE;
    return drive >= 1 && drive <= DRIVE_COUNT ? drive : undefined;
  }

  serve(): void {
    const { cpu } = this;
    try {
      cpu.y = this.answer();
    } catch (error) {
      if (!(error instanceof DosError || error instanceof FormatError)) throw error;
      cpu.y = Status.DeviceError;
    }
    cpu.write(DCB.status, cpu.y);
    cpu.result = cpu.y;
    cpu.carry = 1;
  }

  private diskIn(drive: number): DiskImage | undefined {
    if (drive === 1 && this.bootDisk) return this.bootDisk;
    const bytes = this.files?.readImage?.(drive);
    return bytes && new DiskImage(bytes);
  }

  private answer(): Status {
    const { cpu, drive } = this;
    const disk = drive === undefined ? undefined : this.diskIn(drive);
    if (drive === undefined || disk === undefined) return Status.Timeout;
    const command = cpu.memory[DCB.command]!;
    if (command === COMMAND.status) return this.receive(statusOf(disk));
    if (command === COMMAND.geometry) return this.receive(geometryOf(disk));
    const number = cpu.word(DCB.aux);
    if (number < 1 || number > disk.sectorCount) return Status.Refused;
    if (command === COMMAND.read) return this.receive(disk.sector(number));
    if (command !== COMMAND.write && command !== COMMAND.put) return Status.Refused;
    const sector = disk.sector(number);
    if (disk.isWriteProtected || cpu.word(DCB.length) !== sector.length) return Status.DeviceError;
    const bytes = sector.map((_, index) => cpu.memory[(cpu.word(DCB.buffer) + index) & 0xffff]!);
    cpu.cycles += CYCLES_PER_BYTE * bytes.length;
    if (disk === this.bootDisk) sector.set(bytes);
    else if (this.files?.writeImage) this.files.writeImage(drive, disk.offsetOf(number), bytes);
    else return Status.DeviceError;
    return Status.Done;
  }

  /** A caller that expects more bytes than come waits in vain, and one that expects fewer finds a wrong checksum. */
  private receive(bytes: Uint8Array): Status {
    const { cpu } = this;
    const [buffer, length] = [cpu.word(DCB.buffer), cpu.word(DCB.length)];
    for (const [index, byte] of bytes.subarray(0, length).entries()) cpu.write((buffer + index) & 0xffff, byte);
    cpu.cycles += CYCLES_PER_BYTE * bytes.length;
    if (length === bytes.length) return Status.Done;
    return length > bytes.length ? Status.Timeout : Status.BadChecksum;
  }
}

function statusOf(disk: DiskImage): Uint8Array {
  const flags =
    DRIVE_STATUS.motorOn |
    (disk.isWriteProtected ? DRIVE_STATUS.writeProtected : 0) |
    (disk.sectorSize === LARGE_SECTOR ? DRIVE_STATUS.double : 0) |
    (disk.density === "enhanced" ? DRIVE_STATUS.enhanced : 0);
  // The controller has no error to tell, and formatting may take 224 seconds.
  return Uint8Array.of(flags, 0xff, 224, 0);
}

/** The PERCOM block. A disk of an unusual size is one long track. */
function geometryOf({ density, sectorCount, sectorSize }: DiskImage): Uint8Array {
  const tracks = density === undefined ? 1 : TRACKS;
  const sectors = sectorCount / tracks;
  const modulation = sectorCount === DENSITIES.single.sectorCount && sectorSize < LARGE_SECTOR ? 0 : 4;
  return Uint8Array.of(tracks, 1, sectors >> 8, sectors, 0, modulation, sectorSize >> 8, sectorSize, 0xff, 0, 0, 0);
}

// mac65 SOURCE [LISTING [OBJECT [XREF]]]: one assembly. A name is a path of this machine, or an Atari's, `D2:GAME.OBJ`.

import path from "node:path";
import { baseName } from "../../../base/paths.js";
import { assembleMac65 } from "../../../dialects/mac-family/mac65/index.js";
import { Files } from "../../../engine/files.js";
import { DosError } from "../../../formats/atari/disk/dos-error.js";
import { textFileOf } from "../../../formats/atari/mac65/list.js";
import { CommandError, EXIT } from "../../system/command-error.js";
import { namesADrive, readSource } from "../../system/drive-host.js";
import { mountedImages } from "../../system/drives.js";
import { type Output, Writer } from "../../system/writer.js";
import type { HostDevices } from "./devices.js";
import { printDiagnostics } from "./messages.js";

export interface Batch {
  readonly names: readonly string[];
  /** `-D`. */
  readonly isDiskToDisk: boolean;
}

const NONE = "-";
/** The screen, which stands in for the printer too. */
const SCREEN = /^#?[EPS]\d?:$/i;

interface Product {
  readonly name: string;
  readonly content: Uint8Array;
  writeToDrive(): void;
}

/** If one cannot be written, no file of this machine is replaced. */
function writeAll(products: readonly Product[], files: Files, devices: HostDevices): void {
  const onDrives = products.filter(({ name }) => namesADrive(name));
  const onHost = products.flatMap(({ name, content }): Output[] =>
    namesADrive(name) ? [] : [{ path: name, content }],
  );
  for (const { name } of onDrives) devices.protect(name, files.all);
  const alongWith = (): void => {
    // The object goes first, so that the listing stays as it was if the object does not fit.
    for (const product of onDrives.toReversed()) product.writeToDrive();
  };
  new Writer([...files.paths, ...mountedImages(devices.mounts)]).write(onHost, { alongWith });
}

function assemble({ names, isDiskToDisk }: Batch, devices: HostDevices): number {
  const [source = "", listing, named, xref] = names;
  const object = named === NONE ? undefined : named;
  if (object !== undefined && listing !== undefined && path.resolve(object) === path.resolve(listing)) {
    throw new CommandError(`the listing and the object cannot both be ${object}`);
  }
  const files = new Files(devices.host, { includePaths: [], looksBesideIncluder: true });
  const main = files.add(readSource(source, devices.host));
  const options = { crossReference: xref !== undefined };
  const job = { main, files, options, cpu: undefined, defines: [], wantsListing: listing !== NONE };
  const diskName = !isDiskToDisk ? undefined : namesADrive(source) ? source : `D:${baseName(source)}`;
  const outcome = assembleMac65(job, { hasObjectFile: object !== undefined, diskName });

  const products: Product[] = [];
  const rows = outcome.listingRows;
  if (listing === undefined || SCREEN.test(listing)) for (const row of rows ?? []) devices.print(row);
  else if (rows)
    products.push({ name: listing, content: textFileOf(rows), writeToDrive: () => devices.writeText(listing, rows) });
  printDiagnostics(outcome.diagnostics, main.name);
  const hasFailed = outcome.errorCount > 0;
  if (object !== undefined && !hasFailed) {
    const content = outcome.output;
    products.push({ name: object, content, writeToDrive: () => devices.write(object, content) });
  }
  writeAll(products, files, devices);
  return hasFailed ? EXIT.failed : EXIT.done;
}

export function runBatch(batch: Batch, devices: HostDevices): number {
  try {
    return assemble(batch, devices);
  } catch (error) {
    throw error instanceof DosError ? new CommandError(error.message) : error;
  }
}

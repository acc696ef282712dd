// mac65 SOURCE [LISTING [OBJECT [XREF]]]: one assembly. A name is a path of this machine, or an Atari's, `D2:GAME.OBJ`.

import { resolve } from "node:path";
import { baseName } from "../../../base/paths.js";
import { assembleMac65 } from "../../../dialects/mac-family/mac65/index.js";
import { Files } from "../../../engine/files.js";
import { DosError } from "../../../formats/atari/disk/dos-error.js";
import { CommandError, EXIT } from "../../system/command-error.js";
import { namesADrive, readSource } from "../../system/drive-host.js";
import { mountedImages } from "../../system/drives.js";
import { type Output, Writer } from "../../system/writer.js";
import type { HostDevices } from "./devices.js";
import { printDiagnostics } from "./messages.js";

const NONE = "-";
/** These devices all mean the screen, which stands in for the printer too. */
const SCREEN = /^#?[EPS]\d?:$/i;

/** `isDiskToDisk` is the option `-D`. If one output cannot be written, no file of this machine is replaced. */
function assemble(names: readonly string[], isDiskToDisk: boolean, devices: HostDevices): number {
  const [source = "", listing, named, xref] = names;
  const object = named === NONE ? undefined : named;
  if (object !== undefined && listing !== undefined && resolve(object) === resolve(listing)) {
    throw new CommandError(`the listing and the object cannot both be ${object}`);
  }
  const files = new Files(devices.host, { includePaths: [], looksBesideIncluder: true });
  const main = files.add(readSource(source, devices.host));
  const options = { crossReference: xref !== undefined };
  const job = { main, files, options, cpu: undefined, defines: [], wantsListing: listing !== NONE };
  const diskName = !isDiskToDisk ? undefined : namesADrive(source) ? source : `D:${baseName(source)}`;
  const outcome = assembleMac65({ ...job, omitsLineTable: true }, { hasObjectFile: object !== undefined, diskName });
  const { listingRows = [], diagnostics, errorCount, output } = outcome;

  const outputs: Output[] = [];
  if (listing === undefined || SCREEN.test(listing)) for (const row of listingRows) devices.print(row);
  else if (outcome.listing) outputs.push({ path: listing, content: outcome.listing });
  printDiagnostics(diagnostics, main.name);
  if (object !== undefined && errorCount === 0) outputs.push({ path: object, content: output });

  const onDrives = outputs.map(({ path }) => path).filter(namesADrive);
  const onHost = outputs.filter(({ path }) => !namesADrive(path));
  for (const name of onDrives) devices.protect(name, files.all);
  const alongWith = (): void => {
    // The object goes first, so that the listing stays as it was if the object does not fit.
    if (object !== undefined && onDrives.includes(object)) devices.write(object, output);
    if (listing !== undefined && onDrives.includes(listing)) devices.writeText(listing, listingRows);
  };
  new Writer([...files.paths, ...mountedImages(devices.mounts)]).write(onHost, { alongWith });
  return errorCount > 0 ? EXIT.failed : EXIT.done;
}

export function runBatch(names: readonly string[], isDiskToDisk: boolean, devices: HostDevices): number {
  try {
    return assemble(names, isDiskToDisk, devices);
  } catch (error) {
    throw error instanceof DosError ? new CommandError(error.message) : error;
  }
}

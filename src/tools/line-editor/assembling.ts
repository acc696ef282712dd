// ASM: the program in memory or a file goes in, and a listing and an object file or bytes in memory come out.

import { errorTotal } from "../../dialects/mac-family/mac65/errors.js";
import { assembleMac65 } from "../../dialects/mac-family/mac65/index.js";
import { Files } from "../../engine/files.js";
import { writeSavedFile } from "../../formats/atari/mac65/saved-file.js";
import { diskFile, isOnDrive, type Parts, type Workspace } from "./workspace.js";

const NONE = "-";

/** After an error there is a listing, but no object file, and memory is as it was. */
export function assemble(workspace: Workspace, { source, listing, object, xref }: Parts): void {
  const { devices, program } = workspace;
  const objectFile = object === undefined || object === NONE ? undefined : diskFile(object);
  const files = new Files(devices.host, { includePaths: [], looksBesideIncluder: false });
  const main = files.add(
    source ? devices.find(diskFile(source)) : { path: "memory", bytes: writeSavedFile(program.lines) },
  );
  const options = { crossReference: xref !== undefined };
  const job = { main, files, options, cpu: undefined, defines: [], wantsListing: listing !== NONE };
  const hasObjectFile = objectFile !== undefined;
  // What goes into memory may be debugged next.
  const outcome = assembleMac65({ ...job, wantsAnalysis: !hasObjectFile }, { hasObjectFile, diskName: source });

  const sources = files.all.slice(source ? 0 : 1);
  for (const output of [listing, object]) if (output && isOnDrive(output)) devices.protect(diskFile(output), sources);
  const hasFailed = outcome.errorCount > 0;
  // The object goes first, so that the listing stays as it was if the object cannot be written.
  if (objectFile && !hasFailed) devices.write(objectFile, outcome.output);
  if (outcome.listingRows) workspace.writeText(listing, outcome.listingRows);
  devices.report(outcome.diagnostics);
  if (listing === NONE) devices.print(errorTotal(outcome.errorCount, outcome.symbols));
  if (!objectFile && !hasFailed) workspace.load(outcome.program, outcome);
}

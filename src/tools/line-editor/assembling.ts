// ASM: the program in memory or a file goes in, and a listing and an object file or bytes in memory come out.

import { Mac65Assembler } from "../../dialects/mac-family/mac65/assembler.js";
import { errorTotal } from "../../dialects/mac-family/mac65/lister.js";
import { objectFileOf, segmentsOf } from "../../dialects/mac-family/mac65/object-file.js";
import { Files } from "../../engine/files.js";
import { writeSavedFile } from "../../formats/atari/mac65/saved-file.js";
import { atariProgram } from "../../formats/atari/xex.js";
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
  const assembler = new Mac65Assembler({ ...job, wantsAnalysis: !hasObjectFile }, { hasObjectFile, diskName: source });
  assembler.assemble();

  const sources = files.all.slice(source ? 0 : 1);
  for (const output of [listing, object]) if (output && isOnDrive(output)) devices.protect(diskFile(output), sources);
  const hasFailed = assembler.diagnostics.errorCount > 0;
  const segments = hasFailed ? [] : segmentsOf(assembler.emitter);
  // The object goes first, so that the listing stays as it was if the object cannot be written.
  if (objectFile && !hasFailed) devices.write(objectFile, objectFileOf(segments));
  if (assembler.lister) workspace.writeText(listing, assembler.lister.finish());
  devices.report(assembler.diagnostics.list);
  if (listing === NONE) devices.print(errorTotal(assembler));
  if (!objectFile && !hasFailed) workspace.load(atariProgram(segments), assembler.result());
}

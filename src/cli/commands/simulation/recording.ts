// The files that `--screenshot` and `--audio` ask for.

import { LIMITS, TOO_LARGE } from "../../../base/limits.js";
import { writePng } from "../../../formats/generic/png.js";
import { writeWav } from "../../../formats/generic/wav.js";
import { type AudioSink, type Hardware, SAMPLE_RATE } from "../../../machines/hardware/types.js";
import { CommandError } from "../../system/command-error.js";
import { destinationOf } from "../../system/files.js";
import type { Output, Writer } from "../../system/writer.js";
import type { HardwareOptions } from "./hardware-options.js";

/** Where a command starts several machines, it keeps the picture and the sound of the last. */
export class Recording {
  private hardware: Hardware | undefined;
  private sound: Int16Array[] = [];
  private soundBytes = 0;

  /** A file that may not be written is refused here, before the run. */
  constructor(
    private readonly options: HardwareOptions,
    private readonly writer: Writer,
  ) {
    const { screenshot, audio } = options;
    for (const path of [screenshot, audio]) if (path !== undefined) writer.refuseInput(path);
    if (screenshot !== undefined && audio !== undefined && destinationOf(screenshot) === destinationOf(audio)) {
      throw new CommandError(`--screenshot and --audio both name ${audio}`);
    }
  }

  /** A machine makes sound only if it has a sink. */
  get onAudio(): AudioSink | undefined {
    const { audio } = this.options;
    if (audio === undefined) return undefined;
    return (samples) => {
      this.soundBytes += samples.byteLength;
      if (this.soundBytes > LIMITS.fileBytes) throw new CommandError(`cannot write ${audio}: ${TOO_LARGE}`);
      this.sound.push(samples.slice());
    };
  }

  begin(hardware: Hardware): void {
    [this.hardware, this.sound, this.soundBytes] = [hardware, [], 0];
  }

  write(): void {
    const { hardware } = this;
    const { screenshot, audio } = this.options;
    if (hardware === undefined) return;
    const outputs: Output[] = [];
    if (screenshot !== undefined) outputs.push({ path: screenshot, content: writePng(hardware.picture()) });
    if (audio !== undefined) outputs.push({ path: audio, content: writeWav(this.sound, SAMPLE_RATE) });
    this.writer.write(outputs, { makesFolders: true });
  }
}

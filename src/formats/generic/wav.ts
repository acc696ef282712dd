// Sound goes in, piece by piece, and a WAV file of one channel and 16 bits a sample comes out.

import { ByteBuffer } from "../../base/byte-buffer.js";

const HEADER_SIZE = 44;
const FORMAT_SIZE = 16;
const SAMPLE_SIZE = 2;
const PCM = 1;
const CHANNELS = 1;

export function writeWav(pieces: readonly Int16Array[], sampleRate: number): Uint8Array {
  const size = SAMPLE_SIZE * pieces.reduce((count, { length }) => count + length, 0);
  const file = new ByteBuffer(HEADER_SIZE + size);
  const long = (value: number): void => {
    file.word(value);
    file.word(value >>> 16);
  };
  file.text("RIFF");
  long(HEADER_SIZE - 8 + size);
  file.text("WAVEfmt ");
  long(FORMAT_SIZE);
  file.word(PCM);
  file.word(CHANNELS);
  long(sampleRate);
  long(sampleRate * SAMPLE_SIZE);
  file.word(SAMPLE_SIZE);
  file.word(8 * SAMPLE_SIZE);
  file.text("data");
  long(size);
  for (const piece of pieces) for (const sample of piece) file.word(sample);
  return file.data;
}

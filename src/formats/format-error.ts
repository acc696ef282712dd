/** A file is damaged, or a program does not fit a format. The message gives the place and the cause. */
export class FormatError extends Error {
  override readonly name = "FormatError";
}

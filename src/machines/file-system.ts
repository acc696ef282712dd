/**
 * The disks of a simulated Atari. Each name comes as the program gave it, such as `D:DATA.TXT` or `D2:*.BAK`.
 * To fail with one of DOS's error numbers, throw an error that has it as `status`.
 */
export interface FileSystem {
  /** Undefined if there is no such file. */
  read(name: string): Uint8Array | undefined;
  write(name: string, content: Uint8Array): void;
  remove(pattern: string): void;
  list(pattern: string): {
    readonly files: readonly { readonly name: string; readonly sectors: number; readonly isLocked: boolean }[];
    readonly freeSectors: number;
  };
}

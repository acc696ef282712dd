// File names as sources write them. Both kinds of slash separate folders, on every system.

const LAST_PART = /[^/\\]*$/;
const EXTENSION = /\.[^./\\]*$/;

export function baseName(path: string): string {
  return LAST_PART.exec(path)![0];
}

/** Gives the path up to and including its last slash, which is empty for a bare name. */
export function folderOf(path: string): string {
  return path.replace(LAST_PART, "");
}

/** Gives the extension with its dot, or an empty string. */
export function extensionOf(path: string): string {
  return EXTENSION.exec(path)?.[0] ?? "";
}

export function withExtension(path: string, extension: string): string {
  return path.replace(EXTENSION, "") + extension;
}

export function isAbsolute(path: string): boolean {
  return /^(?:[a-z]:)?[/\\]/i.test(path);
}

export function joinPath(folder: string, path: string): string {
  if (folder === "" || isAbsolute(path)) return path;
  return /[/\\]$/.test(folder) ? folder + path : `${folder}/${path}`;
}

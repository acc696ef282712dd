/** Lets Vite, and so the playground and the tests, import a ROM's sources as text. */
export function romSources() {
  return {
    name: "rom-sources",
    enforce: "pre",
    transform: (text, id) =>
      /\.(asx|a65|font)$/.test(id) ? { code: `export default ${JSON.stringify(text)};`, moduleType: "js" } : undefined,
  };
}

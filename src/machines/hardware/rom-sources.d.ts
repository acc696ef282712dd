// A ROM's sources are imported as text, with the attribute `{ type: "text" }`. esbuild and Bun know that
// attribute, and scripts/rom-sources.mjs teaches it to Vite.

declare module "*.asx" {
  const text: string;
  export default text;
}

declare module "*.a65" {
  const text: string;
  export default text;
}

declare module "*.font" {
  const text: string;
  export default text;
}

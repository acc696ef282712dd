// Packs the VS Code extension, with the poly65 in dist/: node scripts/vsix.mjs [FILE]
// A .vsix is a zip file with two small XML files. The official packer needs a newer Node than poly65 does.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { zipSync } from "fflate";
import { importSource, noticesOf, readJson } from "./bundling.mjs";

const named = process.argv[2] && path.resolve(process.argv[2]);
process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const manifest = { ...readJson("editors/vscode/package.json"), version: readJson("package.json").version };
const { contributes } = manifest;
const languages = contributes.languages.map(({ id }) => id);
const { LAUNCH_SCHEMA } = await importSource("editors/vscode/src/launch-schema.ts", { platform: "node" });
contributes.breakpoints = languages.map((language) => ({ language }));
Object.assign(contributes.debuggers[0], { languages, configurationAttributes: { launch: LAUNCH_SCHEMA } });

const CONTENT_TYPES = `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
  <Default Extension=".cjs" ContentType="text/javascript"/>
  <Default Extension=".css" ContentType="text/css"/>
  <Default Extension=".js" ContentType="text/javascript"/>
  <Default Extension=".json" ContentType="application/json"/>
  <Default Extension=".md" ContentType="text/markdown"/>
  <Default Extension=".txt" ContentType="text/plain"/>
  <Default Extension=".vsixmanifest" ContentType="text/xml"/>
</Types>
`;

const PACKAGE_MANIFEST = `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${manifest.name}" Version="${manifest.version}" Publisher="${manifest.publisher}"/>
    <DisplayName>${manifest.displayName}</DisplayName>
    <Description>${manifest.description}</Description>
    <Properties><Property Id="Microsoft.VisualStudio.Code.Engine" Value="${manifest.engines.vscode}"/></Properties>
    <License>extension/LICENSE.txt</License>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/>
    <Asset Type="Microsoft.VisualStudio.Services.Content.Details" Path="extension/README.md" Addressable="true"/>
  </Assets>
</PackageManifest>
`;

const bundle = await build({
  absWorkingDir: process.cwd(),
  entryPoints: ["editors/vscode/src/extension.ts"],
  bundle: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
  metafile: true,
  write: false,
});
const page = await build({
  absWorkingDir: process.cwd(),
  entryPoints: ["editors/vscode/panel/page.ts"],
  bundle: true,
  write: false,
});
const { GRAMMARS } = await importSource("editors/vscode/src/grammars.ts");
const commands = fs.readdirSync("dist/commands").filter((name) => name.endsWith(".cjs"));
const fromDist = [
  "poly65.cjs",
  "poly65.schema.json",
  "THIRD-PARTY-NOTICES.md",
  ...commands.map((name) => `commands/${name}`),
];

const extension = [
  ["package.json", JSON.stringify(manifest, null, 2)],
  ["extension.cjs", bundle.outputFiles[0].contents],
  ["panel/page.js", page.outputFiles[0].contents],
  ["THIRD-PARTY-NOTICES.md", noticesOf(Object.keys(bundle.metafile.inputs))],
  ["LICENSE.txt", fs.readFileSync("LICENSE")],
  ...["README.md", "language.json", "panel/page.css"].map((name) => [name, fs.readFileSync(`editors/vscode/${name}`)]),
  ...Object.entries(GRAMMARS).map(([name, grammar]) => [`grammars/${name}.json`, JSON.stringify(grammar, null, 2)]),
  ...fromDist.map((name) => [`poly65/${name}`, fs.readFileSync(`dist/${name}`)]),
];
const files = [
  ["[Content_Types].xml", CONTENT_TYPES],
  ["extension.vsixmanifest", PACKAGE_MANIFEST],
  ...extension.map(([name, content]) => [`extension/${name}`, content]),
];
const output = named ?? `poly65-${manifest.version}.vsix`;
fs.writeFileSync(output, zipSync(Object.fromEntries(files.map(([name, content]) => [name, Buffer.from(content)]))));
console.log(output);

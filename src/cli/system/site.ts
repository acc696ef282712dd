// Serves a small static site. Its files are read once, beforehand, so no request ever becomes a path on the disk.

import fs from "node:fs";
import { createServer, type Server } from "node:http";
import path from "node:path";
import { tryingTo } from "./command-error.js";

/** The content of each file, keyed by the path of its address, such as `/index.html`. */
type Site = ReadonlyMap<string, Uint8Array>;

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".svg": "image/svg+xml",
};

export function readSite(folder: string): Site {
  const page = (name: string) => [`/${name}`, fs.readFileSync(path.join(folder, name))] as const;
  return tryingTo(`read the pages in ${folder}`, () => new Map(fs.readdirSync(folder).map(page)));
}

export function createSiteServer(site: Site): Server {
  return createServer(({ method, url = "" }, response) => {
    const name = url.replace(/\?.*/, "").replace(/^\/$/, "/index.html");
    const content = site.get(name);
    if (method !== "GET" && method !== "HEAD") response.writeHead(405, { Allow: "GET, HEAD" }).end();
    else if (content === undefined) response.writeHead(404, { "Content-Type": "text/plain" }).end("Not found\n");
    else {
      response.writeHead(200, {
        "Content-Type": TYPES[path.extname(name)] ?? "application/octet-stream",
        "Content-Length": content.length,
        "Cache-Control": "no-cache",
        "X-Content-Type-Options": "nosniff",
      });
      response.end(content);
    }
  });
}

// Usage: node build.js FOLDER
// Bundles the console into the files that the program embeds.
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

import { build } from "esbuild";

const source = fileURLToPath(new URL(".", import.meta.url));
const folder = resolve(process.argv[2]);

rmSync(folder, { recursive: true, force: true });
cpSync(join(source, "static"), folder, { recursive: true });
const settings = {
  absWorkingDir: source,
  outdir: folder,
  bundle: true,
  minify: true,
  target: "es2022",
  charset: "utf8",
  logLevel: "warning",
};
// later.js has the pages of src/pages/later.ts, and chunk.js what they share with console.js.
await build({
  ...settings,
  entryPoints: { console: "src/main.tsx" },
  format: "esm",
  splitting: true,
  chunkNames: "[name]",
});
await build({ ...settings, entryPoints: { stream: "src/api/streamWorker.ts" }, format: "iife" });
for (const name of ["console.js", "chunk.js", "later.js", "console.css"]) {
  const path = join(folder, name);
  writeFileSync(`${path}.gz`, gzipSync(readFileSync(path), { level: 9 }));
}

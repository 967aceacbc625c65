// Compiles into dist/. With --clean it starts from nothing, so that a package holds no output of deleted sources.
// With --page it only bundles the page, and checks no types.
// With DIST_IS_BUILT set it does nothing, so that a script can build once and then run commands that each build first.
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { buildBin } from "./bin.mjs";
import { buildExtension } from "./extension.mjs";

if (process.env.DIST_IS_BUILT) process.exit(0);

const root = fileURLToPath(new URL("..", import.meta.url));
process.chdir(root);

function tsc(project) {
  const { status } = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", project], {
    stdio: "inherit",
  });
  if (status !== 0) process.exit(status ?? 1);
}

if (process.argv.includes("--clean")) rmSync("dist", { recursive: true, force: true });
if (!process.argv.includes("--page")) {
  tsc("tsconfig.build.json");
  await buildBin("dist/cli");
  tsc("web");
  tsc("extension");
  await buildExtension("dist/extension");
}
await build({
  absWorkingDir: root,
  entryPoints: ["web/index.html", "web/icon.svg", "web/main.tsx", { in: "examples/bakery.json", out: "example" }],
  loader: { ".html": "copy", ".svg": "copy", ".json": "copy" },
  entryNames: "[name]",
  outdir: "dist/web",
  format: "esm",
  bundle: true,
  minify: true,
  // Preact is bundled, and its licence asks to go with it.
  banner: { js: `/*! Includes Preact.\n${readFileSync("node_modules/preact/LICENSE", "utf8")}*/` },
}).catch(() => process.exit(1));

// Fails unless imports run one way between folders and make no circle between files, as docs/architecture.md describes.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { fileURLToPath } from "node:url";

/** From the top down. A file is in the first layer that matches, and imports only from that one and those below. */
const LAYERS = [
  ["the clients", /^(web|extension)\//],
  ["the command line", /^cli\//],
  ["the servers", /^src\/api\//],
  ["the library", /^src\/[^/]+$/],
  ...["ingest", "upkeep", "notes", "chat", "recall", "history", "decay", "compression", "workspace"].map((folder) => [
    `src/${folder}`,
    new RegExp(`^src/${folder}/`),
  ]),
  ["the stores", /^src\/storage\/[^/]+\//],
  ["storage and providers", /^src\/(storage|providers)\//],
  ["text", /^src\/text\//],
  ["the models", /^src\/models\//],
];
const DATABASE_PACKAGE = /^(drizzle-orm|better-sqlite3|sqlite-vec|pg)(\/|$)/;
const IMPORT = /^(?:import|export) (type )?(?:[^;"]*? from )?"([^"]+)";|\b(?:import|require)\(\s*"([^"]+)"/gm;

const layerOf = (path) => LAYERS.findIndex(([, pattern]) => pattern.test(path));
const storeOf = (path) => /^src\/storage\/([^/]+)\//.exec(path)?.[1];

function faultOf(file, specifier, isTypeOnly) {
  if (DATABASE_PACKAGE.test(specifier))
    return file.startsWith("src/storage/") ? undefined : "only src/storage knows SQL";
  if (!specifier.startsWith(".")) return undefined;
  const target = posix.join(posix.dirname(file), specifier);
  const [from, to] = [layerOf(file), layerOf(target)];
  if (from === -1) return "its folder has no place in the order";
  if (to === -1) return "that is no part of the product";
  if (to < from) return `${LAYERS[from][0]} must not depend on ${LAYERS[to][0]}`;
  if (file.startsWith("web/") && !target.startsWith("web/") && !isTypeOnly) return "the page imports only types";
  if (storeOf(target) && storeOf(target) !== storeOf(file) && LAYERS[from][0] !== "the library")
    return "only the library chooses a store";
  return undefined;
}

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const files = ["src", "cli", "web", "extension"]
  .flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name.replaceAll("\\", "/")}`),
  )
  .filter((file) => /\.tsx?$/.test(file));
const known = new Set(files);
const imports = new Map(files.map((file) => [file, []]));
function fail(message) {
  console.error(message);
  process.exitCode = 1;
}

for (const file of files) {
  for (const [, type, declared, called] of readFileSync(file, "utf8").matchAll(IMPORT)) {
    const specifier = declared ?? called;
    const fault = faultOf(file, specifier, type !== undefined);
    if (fault) fail(`${file} imports ${specifier}: ${fault}.`);
    const stem = posix.join(posix.dirname(file), specifier).replace(/\.js$/, "");
    if (specifier.startsWith("."))
      imports.get(file).push(...[`${stem}.ts`, `${stem}.tsx`].filter((path) => known.has(path)));
  }
}

const visited = new Set();
function findCircles(file, path) {
  if (path.includes(file)) return fail(`A circle: ${[...path.slice(path.indexOf(file)), file].join(" → ")}.`);
  if (visited.has(file)) return;
  visited.add(file);
  for (const target of imports.get(file)) findCircles(target, [...path, file]);
}
for (const file of files) findCircles(file, []);

if (!process.exitCode) console.log(`Imports run one way in ${files.length} files.`);

// Bundles the command. Node takes longer to find and link hundreds of modules than most commands take to run.
import { chmodSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { build } from "esbuild";

/** What every command loads. The other packages are native, or loaded only when needed, and stay in node_modules. */
const BUNDLED = ["commander", "drizzle-orm", "env-paths", "picocolors", "stemmer", "tinyqueue", "zod"];

/** esbuild drops the unused parts of zod, such as its dozens of languages, only if it is imported as a namespace. */
const zodAsNamespace = {
  name: "zod-as-namespace",
  setup({ onLoad }) {
    onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace('import { z } from "zod"', 'import * as z from "zod"'),
      loader: "ts",
    }));
  },
};

/**
 * esbuild makes a chunk for each set of lazy modules that share code, which would cut the library into two dozen files.
 * If every lazy module imports all of the library, it stays in one.
 */
const libraryInOne = {
  name: "library-in-one",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\./ }, ({ path, kind, resolveDir }) =>
      kind === "dynamic-import" ? { path: relative(".", join(resolveDir, path)), namespace: "lazy" } : undefined,
    );
    onLoad({ filter: /./, namespace: "lazy" }, ({ path }) => ({
      contents: `import "./src/open.js"; export * from ${JSON.stringify(`./${path}`)};`,
      resolveDir: ".",
    }));
  },
};

export async function buildBin(outdir) {
  await bundle("cli/main.ts", outdir);
  chmodSync(join(outdir, "main.js"), 0o755);
  writeFileSync(join(outdir, "LICENSES.txt"), BUNDLED.map(noticeOf).join("\n\n"));
}

/** Bundles a program that uses the library. The folder has to be inside the package, which the library finds by name. */
export async function bundle(entry, outdir) {
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  await build({
    entryPoints: [entry],
    outdir,
    platform: "node",
    target: "node20",
    format: "esm",
    bundle: true,
    splitting: true,
    // Names stay, for stack traces.
    minifyWhitespace: true,
    minifySyntax: true,
    external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
    plugins: [libraryInOne, zodAsNamespace],
    // Commander is CommonJS, and requires Node's own modules.
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
  });
}

/** The bundled packages' licences ask to go with their code. */
function noticeOf(name) {
  const folder = join("node_modules", name);
  const { version, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return `== ${name} ${version}, ${license}${author ? `, by ${author.name ?? author}` : ""}\n\n${licenceIn(folder, license)}`;
}

function licenceIn(folder, license) {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (file) return readFileSync(join(folder, file), "utf8");
  // Drizzle ships no copy. The Apache licence reads the same for everyone, and TypeScript ships one.
  if (license === "Apache-2.0") return readFileSync("node_modules/typescript/LICENSE", "utf8");
  throw new Error(`${folder} has no licence file, so it cannot be bundled.`);
}

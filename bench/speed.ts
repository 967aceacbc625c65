// npm run bench -- [NAME…] [FOLDER]: each piece of work beside its baseline, from one run.
import { existsSync } from "node:fs";
import { readSamples } from "./corpus.js";
import { addMillion, addTenMillion, appendThenContext } from "./speed/adding.js";
import { queryAcross, queryInCrowd, queryMillion, queryTenMillion } from "./speed/asking.js";
import { busyCycle, fileSizes, idleCycle } from "./speed/decaying.js";
import { Stores } from "./speed/stores.js";
import { starting } from "./start.js";

const BENCHES: Record<string, (stores: Stores) => Promise<void>> = {
  add: addMillion,
  "add-10m": addTenMillion,
  query: queryMillion,
  "query-10m": queryTenMillion,
  crowd: queryInCrowd,
  across: queryAcross,
  append: appendThenContext,
  cycle: idleCycle,
  prune: busyCycle,
  view: (stores) => starting(stores.corpus()),
  size: fileSizes,
};

const words = process.argv.slice(2);
const names = words.filter((word) => Object.hasOwn(BENCHES, word));
const [folder, ...extra] = words.filter((word) => !names.includes(word));
if (extra.length > 0 || (folder && !existsSync(folder))) {
  console.error(`Give a folder of conversations, or the names of benches: ${Object.keys(BENCHES).join(", ")}.`);
  process.exit(2);
}
const stores = new Stores(folder ? readSamples(folder) : []);

for (const name of names.length > 0 ? names : Object.keys(BENCHES)) await BENCHES[name]?.(stores);

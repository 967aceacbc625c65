// Makes the calls that it is sent on the library, one after another, until it is killed. It runs bundled.
import { once } from "node:events";
import { writeSync } from "node:fs";
import { openMemory } from "../../src/open.js";

const order = once(process, "message");
// Loads the tokenizer while the worker before this one has its turn, so that no kill is spent on waiting for it.
const scratch = await openMemory({ db: ":memory:" });
await scratch.add({ messages: [{ content: "Good morning." }] });

const [{ db, calls }] = await order;
const memory = await openMemory({ db });
// Written synchronously, so that what the test has read is exactly what was acknowledged.
writeSync(1, "open\n");
for (const { method, args } of calls) {
  await memory[method](...args);
  writeSync(1, "done\n");
}
await once(process, "message");

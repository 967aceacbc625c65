// Runs the built bin again and again in one thread, which spares each run the start of Node and the loading of the
// library and the tokenizer. It is JavaScript because vitest does not compile a thread's code.
import { syncBuiltinESMExports } from "node:module";
import os from "node:os";
import { Readable, Writable } from "node:stream";
import { pathToFileURL } from "node:url";
import { workerData } from "node:worker_threads";

const { bin, port, finished } = workerData;
let runs = 0;

// The default folders are worked out once, so the home has to be a path that is right for every sandbox.
os.homedir = () => ".";
syncBuiltinESMExports();

port.on("message", ({ args, env, input }) => {
  for (const name of Object.keys(process.env)) delete process.env[name];
  for (const [name, value] of Object.entries(env)) if (value !== undefined) process.env[name] = value;
  process.argv = [process.execPath, bin, ...args];
  process.exitCode = undefined;
  const stdin = Readable.from(input ? [Buffer.from(input)] : [], { objectMode: false });
  Object.defineProperty(process, "stdin", { value: stdin, configurable: true });
  const [stdout, stderr] = [capture(process.stdout), capture(process.stderr)];

  // As in a process, the run is over when nothing is left to wait for. So a handle that it leaves open hangs the test.
  let hasReturned = false;
  port.unref();
  process.once("beforeExit", () => {
    port.ref();
    if (hasReturned) answer({ code: process.exitCode ?? 0, stdout: stdout(), stderr: stderr() });
    else answer({ crash: "It was still waiting when nothing was left to wait for." });
  });
  // A URL that is new makes Node run the entry again, while the chunks that it imports stay loaded.
  import(`${pathToFileURL(bin)}?run=${++runs}`).then(() => {
    hasReturned = true;
  });
});

process.on("uncaughtException", (error) => answer({ crash: error?.stack ?? String(error) }));

function answer(reply) {
  port.postMessage(reply);
  Atomics.store(finished, 0, 1);
  Atomics.notify(finished, 0);
}

/** The stream itself stays, since Node talks to the parent thread through it. */
function capture(stream) {
  const parts = [];
  const write = (part, _encoding, done) => {
    parts.push(part);
    done();
  };
  const sink = new Writable({ write });
  stream.removeAllListeners("error").write = sink.write.bind(sink);
  return () => Buffer.concat(parts).toString();
}

import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";

export interface Outcome {
  code: number | null;
  stdout: string;
  stderr: string;
}

export interface Launch {
  cwd: string;
  env: Record<string, string | undefined>;
  input: string;
  timeout: number;
}

interface Thread {
  worker: Worker;
  port: MessagePort;
  finished: Int32Array;
}

/** Like `spawnSync` for one program, but every run is in the same thread, which thread.mjs makes look like a process. */
export class InThread {
  #thread: Thread | undefined;

  constructor(private readonly bin: string) {}

  run(args: string[], { cwd, env, input, timeout }: Launch): Outcome {
    this.#thread ??= this.#start();
    const { worker, port, finished } = this.#thread;
    // Threads share their working folder. This one is blocked until it has its own back.
    const before = process.cwd();
    process.chdir(cwd);
    Atomics.store(finished, 0, 0);
    port.postMessage({ args, env, input });
    const deadline = performance.now() + timeout;
    // A wake-up can be late, and so belong to the run before.
    while (Atomics.wait(finished, 0, 0, deadline - performance.now()) === "ok");
    process.chdir(before);

    const reply: Outcome | { crash: string } = receiveMessageOnPort(port)?.message ?? { crash: "It did not end." };
    if ("code" in reply) return reply;
    this.#thread = undefined;
    void worker.terminate();
    throw new Error(`"${args.join(" ")}" failed. ${reply.crash}`);
  }

  #start(): Thread {
    const { port1, port2 } = new MessageChannel();
    const finished = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    const worker = new Worker(new URL("thread.mjs", import.meta.url), {
      workerData: { bin: this.bin, port: port2, finished },
      transferList: [port2],
      execArgv: [],
    });
    worker.unref();
    return { worker, port: port1, finished };
  }
}

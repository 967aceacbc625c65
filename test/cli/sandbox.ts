import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, onTestFinished } from "vitest";
import type { TreeResult } from "../../src/index.js";
import { InThread, type Launch, type Outcome } from "./in-thread.js";

export type { Outcome };

export const BIN = resolve("dist/cli/main.js");
export const BAKERY = resolve("examples/bakery.json");

const inThread = new InThread(BIN);

interface Setting {
  env?: Record<string, string | undefined>;
  input?: string;
  /** Gives the command a process of its own. Otherwise it runs in a thread, which is many times quicker. */
  spawn?: boolean;
}

/** A folder with its own home and store, in which the built bin is run. It goes when the test ends. */
export class Sandbox {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), "fading-cli-")));
  readonly env = { PATH: process.env.PATH, HOME: this.folder, TMPDIR: this.folder, FADING_MEMORIES_DB: "store.db" };

  constructor() {
    onTestFinished(() => rmSync(this.folder, { recursive: true, force: true }));
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  write(name: string, content: string | object): void {
    writeFileSync(this.path(name), typeof content === "string" ? content : JSON.stringify(content));
  }

  /** Arguments given as one string are split at spaces. */
  run(args: string | string[], setting: Setting = {}): Outcome {
    if (setting.spawn) return this.#spawn(process.execPath, [BIN, ...words(args)], setting);
    return inThread.run(words(args), this.#launch(setting));
  }

  /** A line for `sh`, in which `fm` is the bin. */
  shell(line: string): Outcome {
    return this.#spawn("sh", ["-c", `fm() { "${process.execPath}" "${BIN}" "$@"; }; ${line}`], {});
  }

  json<Result = Record<string, unknown>>(args: string | string[], setting: Setting = {}): Result {
    const { code, stdout, stderr } = this.run(["--json", ...words(args)], setting);
    expect(code, stderr).toBe(0);
    return JSON.parse(stdout);
  }

  /** Adds the example as "bakery", and gives its memories. */
  addBakery(): TreeResult["memories"] {
    this.json(["add", BAKERY, "--id", "bakery"]);
    return this.json<TreeResult>("tree bakery").memories;
  }

  start(args: string): Running {
    const child = spawn(process.execPath, [BIN, ...words(args)], { cwd: this.folder, env: this.env });
    onTestFinished(() => void child.kill("SIGKILL"));
    return new Running(child);
  }

  #spawn(program: string, args: string[], setting: Setting): Outcome {
    const options = { ...this.#launch(setting), maxBuffer: 1e8 };
    const { status, stdout, stderr } = spawnSync(program, args, { ...options, encoding: "utf8" });
    return { code: status, stdout, stderr };
  }

  #launch({ env, input = "" }: Setting): Launch {
    return { cwd: this.folder, env: { ...this.env, ...env }, input, timeout: 120_000 };
  }
}

class Running {
  output = "";
  readonly #exit: Promise<number | null>;

  constructor(private readonly child: ChildProcessWithoutNullStreams) {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (part) => {
        this.output += part;
      });
    }
    this.#exit = new Promise((resolve) => child.on("close", resolve));
  }

  async waitFor(pattern: RegExp): Promise<string> {
    await expect.poll(() => this.output, { timeout: 60_000 }).toMatch(pattern);
    return pattern.exec(this.output)?.[0] ?? "";
  }

  stop(signal: NodeJS.Signals): Promise<number | null> {
    this.child.kill(signal);
    return this.#exit;
  }
}

function words(args: string | string[]): string[] {
  return typeof args === "string" ? args.split(" ") : args;
}

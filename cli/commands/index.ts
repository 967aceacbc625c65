import type { CommandSpec } from "../command.js";
import { add } from "./add.js";
import { check } from "./check.js";
import { context } from "./context.js";
import { compress, decay } from "./decay.js";
import { demo } from "./demo.js";
import { digest } from "./digest.js";
import { embed } from "./embed.js";
import { explain } from "./explain.js";
import { exportCommand } from "./export.js";
import { extract } from "./extract.js";
import { forget } from "./forget.js";
import { rename, tag, untag } from "./label.js";
import { clusters, link, links, path, unlink } from "./links.js";
import { list } from "./list.js";
import { mark, pin, reinforce, unpin } from "./mark.js";
import { mcp } from "./mcp.js";
import { minutes } from "./minutes.js";
import { dismiss, profile } from "./profile.js";
import { accept, facts, reject, remember } from "./remember.js";
import { restore } from "./restore.js";
import { review } from "./review.js";
import { recall, search } from "./search.js";
import { daemon, serve } from "./serve.js";
import { stats } from "./stats.js";
import { summarize } from "./summarize.js";
import { token } from "./token.js";
import { topics } from "./topics.js";
import { tree } from "./tree.js";
import { drill, get, view } from "./view.js";

/** Every command, under its heading in the help. */
export const COMMANDS: Record<string, CommandSpec[]> = {
  Start: [demo, add],
  Read: [list, topics, view, tree, get, drill, search, context, minutes, explain, exportCommand, stats],
  Note: [remember, recall, facts, profile, dismiss, accept, reject],
  Link: [links, path, clusters, link, unlink, digest],
  Label: [rename, tag, untag],
  Keep: [pin, unpin, mark, review, reinforce, restore],
  Fade: [compress, decay, forget],
  "Use a model": [embed, summarize, extract],
  Run: [serve, daemon, mcp, token, check],
};

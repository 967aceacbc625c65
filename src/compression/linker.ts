// A later memory that returns to an earlier one's rare names, URLs, paths or ids refers to it, which slows its decay.

import type { Node } from "../models/records.js";
import { readWord, wordsOf } from "../text/terms.js";
import type { Draft } from "../workspace/draft.js";
import { addLink } from "../workspace/links.js";
import { TIME_GAP } from "./chunker.js";
import type { Sentence } from "./lines.js";

/** Something named in more passages than this is a theme of the conversation, and points to no one place. */
const MOST_MENTIONS = 6;
const MOST_LINKS_PER_CHUNK = 4;

interface Mentions {
  count: number;
  /** The chunk that named it first. */
  first?: Node;
}

/** Links the chunks of one addition, in order. */
export class Linker {
  readonly #mentions = new Map<string, Mentions>();
  readonly #speakers = new Set<string>();

  constructor(private readonly draft: Draft) {}

  /** Links a chunk for the sentences that were just added to it. */
  async link(chunk: Node, added: readonly Sentence[], isNew: boolean): Promise<void> {
    const { draft } = this;
    const anchors = this.#anchorsIn(added);
    await this.#lookUp(anchors.filter((anchor) => !this.#mentions.has(anchor)));
    const known = isNew ? [] : await draft.store.links(draft.conversation.id, [chunk.id]);
    const targets = new Set(known.map((link) => link.toId));
    for (const anchor of anchors) {
      const { count, first = chunk } = this.#mentions.get(anchor) ?? { count: 0 };
      this.#mentions.set(anchor, { count: count + 1, first });
      if (count > MOST_MENTIONS || targets.size >= MOST_LINKS_PER_CHUNK || targets.has(first.id)) continue;
      if (!returnsTo(chunk, first)) continue;
      targets.add(first.id);
      addLink(draft, chunk, first, "term");
    }
  }

  /** URLs, paths and ids first, since they are surer than names. */
  #anchorsIn(sentences: readonly Sentence[]): string[] {
    const [wholes, names] = [new Set<string>(), new Set<string>()];
    let speaker: string | undefined;
    for (const { line, features } of sentences) {
      if (line.speaker !== speaker) for (const word of wordsOf(line.speaker ?? "")) this.#speakers.add(word);
      speaker = line.speaker;
      for (const word of features.anchors) {
        if (this.#speakers.has(word)) continue;
        const { whole, terms } = readWord(word);
        if (whole) wholes.add(whole);
        else if (terms[0]) names.add(terms[0]);
      }
    }
    return [...new Set([...wholes, ...names])];
  }

  async #lookUp(anchors: string[]): Promise<void> {
    const { store, conversation, isNew } = this.draft;
    if (isNew || anchors.length === 0) return;
    const found = await store.postings({ conversationId: conversation.id }, anchors, MOST_MENTIONS + 1);
    for (const [i, postings] of found.entries()) {
      const passages = postings.map(({ passage }) => passage);
      const isRare = passages.length > 0 && passages.length <= MOST_MENTIONS;
      const [first] = isRare ? this.draft.adopt(await store.chunksAt(conversation.id, passages.slice(-1))) : [];
      this.#mentions.set(anchors[i] as string, { count: passages.length, first });
    }
  }
}

/** Going on about what the last chunk said is not a return to it. */
function returnsTo(chunk: Node, earlier: Node): boolean {
  if (earlier === chunk || earlier.lastMessage >= chunk.firstMessage) return false;
  const silence = (chunk.from ?? chunk.createdAt) - (earlier.to ?? earlier.createdAt);
  return earlier.lastPassage + 1 < chunk.firstPassage || silence >= TIME_GAP;
}

// What is stored. Times are milliseconds since 1970. The shapes that callers see are in results.ts.

import type { Message, Role } from "./message.js";
import type { Note, NoteKind } from "./note.js";
import type { StrategyName } from "./settings.js";

export interface ConversationRecord {
  id: string;
  /** Rises with every commit; 0 until the first. */
  version: number;
  title: string | null;
  tags: string[];
  agent: string | null;
  source: string | null;
  strategy: StrategyName;
  /** Goes into each fingerprint, so that the same message looks different in another conversation. */
  salt: string;
  createdAt: number;
  updatedAt: number;
  messageCount: number;
  /** The position that the next message gets. Forgotten messages keep theirs. */
  nextMessage: number;
  nextPassage: number;
  tokens: number;
  liveTokens: number;
  /** The sum of its chunks' worth. */
  worth: number;
  rootId: string | null;
  /** What it is about, in one line. A plan empties it to have it and `speakers` made anew: see compression/gist.ts. */
  gist: string;
  speakers: string[];
  /** The first and last of its messages' own times. */
  from: number | null;
  to: number | null;
  /** In the order of their messages. The list is replaced, and never changed in place. */
  instructions: Instruction[];
  /** The `SUMMARY_FORMAT` that its summaries were written in. */
  summaryFormat: number;
  /** How far its clock is ahead of the store's: what its turns have added. See clock.ts. */
  clockShift: number;
  /** When a cycle next has something to do here. */
  dueAt: number;
  /** The `Rules.schedule` that its nodes' `weakAt` were worked out under. */
  schedule: string;
}

export const INSTRUCTION_KINDS = ["rule", "constraint", "preference"] as const;

/** What the user asked to hold from then on, in their own words. It goes when its message does. */
export interface Instruction {
  kind: (typeof INSTRUCTION_KINDS)[number];
  text: string;
  position: number;
  offset: number;
  /** When it was said or, if its message has no time, stored. */
  at: number;
  dismissed?: true;
}

/** A memory without its text: all that policy needs to place, weigh and schedule it. */
export interface Node {
  id: string;
  conversationId: string;
  level: number;
  parentIds: string[];
  childId: string | null;
  /** Pruned memories are `archived` or, when their text is gone for good, `dropped`. */
  state: "live" | "archived" | "dropped";
  firstMessage: number;
  lastMessage: number;
  /** Passages are numbered through the whole conversation. The nodes of one level never share a number. */
  firstPassage: number;
  lastPassage: number;
  from: number | null;
  to: number | null;
  /** The tokens of its content, also while it is pruned. */
  tokens: number;
  /** How many more its lines have than the model's prose that is shown in their place. */
  savedTokens: number;
  /** The tokens of the messages that it covers. */
  coveredTokens: number;
  /** How much there is to remember in the messages that it covers. */
  worth: number;
  importance: number;
  pinned: boolean;
  tags: string[];
  accessCount: number;
  /** Accesses, weighted by how well they were spaced. */
  practice: number;
  referenceCount: number;
  createdAt: number;
  lastAccessedAt: number;
  /** The reading of its conversation's clock that strength runs from. */
  fadesFrom: number;
  /** When its strength falls below `compressBelow`, pins aside: a real time or, while turns are counted, a reading. */
  weakAt: number;
  /** When this summary, or one that it was made from, has to be written again, by its conversation's clock. */
  refreshAt: number | null;
  /** From when a model may take this summary on: at once, after a failure, or when another's claim runs out. */
  proseAt: number | null;
  summarizer: string | null;
  /** Level 0: a fixed-width salted hash for each message that starts here. They outlive pruning and forgetting. */
  fingerprints: string;
  /** Null unless it is a note. */
  kind: NoteKind | null;
  /** What a note is looked up by: see note-keys.ts. It outlives pruning, but not forgetting. */
  noteKey: string | null;
}

// Text comes in these units:
// - A piece is what a chunk stores: a message, or its share of a huge one.
// - A passage is what is indexed, ranked and counted as used: up to about 400 characters of one piece.
// - An excerpt is any run of one message's words, with its place. A summary stores its excerpts as lines, which add
//   their source, and a context shows them as quotes, which add the memory that holds them.

/** A message, or the part of a huge one that lies in one chunk. */
export interface Piece extends Message {
  note?: Note;
  position: number;
  /** Only on the pieces of a split message: where `content` starts in the whole. */
  offset?: number;
  tokens: number;
  /** The number of its first passage. */
  passage: number;
  /** Where each later passage starts in its text. */
  cuts?: number[];
}

/** Words from one message, with what it takes to show them in order, dated and attributed. */
export interface Excerpt {
  text: string;
  position: number;
  /** Where the words start in the message's text. */
  offset: number;
  passage: number;
  speaker?: string;
  role?: Role;
  time?: string;
  /**
   * The stretches of `text` that are not shown, as start, end, start, end. Only a sentence that was picked out of its
   * message has this, even if it is empty, and the gaps around such a sentence are marked.
   */
  omitted?: number[];
  /** It is no sentence, but names the subjects of those after it. */
  isLabel?: true;
  /** It is shown as an item of the minutes. */
  minute?: Minute;
}

/** What makes a sentence a decision or an action item. */
export interface Minute {
  kind: "decision" | "action";
  owner?: string;
  /** As it was said, such as "Friday". */
  due?: string;
  /** The other messages that settled it, or gave it its owner or date. Forgetting one of them undoes it. */
  positions: number[];
}

/** A sentence that a summary quotes. */
export interface Line extends Excerpt {
  /** The chunk that it came from, and where it starts in that chunk's content. */
  sourceId: string;
  start: number;
  /** How much the pins, marks and uses below count for it, if they do. */
  emphasis?: number;
  /** How it stood among the sentences around it, which the levels above no longer have. See compression/context.ts. */
  context?: number;
  /** It is here on top of the summary's own size, because it was pruned, and was used or a cap had room for it. */
  rescued?: true;
}

/** An excerpt in a context, and the live memory that it was taken from. */
export interface Quote extends Excerpt, Pick<Line, "emphasis" | "context"> {
  memoryId: string;
}

/** How much a passage has been used, as of the reading `at` of its conversation's clock. Below 0, it was marked unhelpful. */
export interface Use {
  weight: number;
  at: number;
}

/** A model's version of a summary. */
export interface Prose {
  text: string;
  /** The last that the model was told of. The open chunk below may have grown since. */
  lastPassage: number;
  /** The passages that were used and then pruned. Their lines follow the text, word for word. */
  quoted: number[];
}

/** The work on a summary's prose so far. */
export interface Attempt {
  failures: number;
  /** Names the request that is under way. Only its reply may be stored. */
  claim?: string;
}

/** A subject or a speaker, how much it came up, and one message that has it. It goes when that message does. */
export interface Mention {
  text: string;
  weight: number;
  position: number;
}

/** What some messages are about, and who wrote them. The weightiest are first. */
export interface Tally {
  subjects: Mention[];
  speakers: Mention[];
}

/** The subjects of a summary's lines from a message on. */
export interface Section {
  position: number;
  /** Such as "May–Jun 2025". It stands in for the dates of its lines. */
  period?: string;
  subjects: Mention[];
}

/** A memory's text: `pieces` at level 0, `lines` above. */
export interface Body {
  pieces?: Piece[];
  lines?: Line[];
  /** A summary's subjects, as it opens with them. They are among those of its `tally`. */
  heading?: string;
  /** On a root: who spoke, and when, unless a model's prose tells that. Its lines are then shown without their dates. */
  byline?: string;
  sections?: Section[];
  /** What the summary above, and the conversation's gist, are made from. */
  tally?: Tally;
  prose?: Prose;
  attempt?: Attempt;
  /** By passage number. */
  uses?: Record<number, Use>;
}

/** Why one memory refers to another. A fact's `source` is what it was drawn from; a `digest` sums its targets up. */
export const LINK_KINDS = ["term", "subject", "similar", "manual", "source", "digest"] as const;

/** One memory refers to another. Only a note's link may end in another conversation. */
export interface Link {
  fromId: string;
  toId: string;
  kind: (typeof LINK_KINDS)[number];
}

/** Turns that an edit or a regeneration took out of a conversation. They are kept in the archive. */
export interface ReplacedTurns {
  id: string;
  replacedAt: number;
  position: number;
  messages: Message[];
}

/** Where the message with some id stands. Only a salted hash of the id is kept here. */
export interface MessageKey {
  hash: string;
  position: number;
}

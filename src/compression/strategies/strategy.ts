import type { Excerpt } from "../../models/records.js";
import type { Features } from "../../text/features.js";

/** How much a kind of conversation cares for a sentence, apart from the terms in it. About 1 for an ordinary one. */
export type Strategy = (sentence: Features, excerpt: Excerpt) => number;

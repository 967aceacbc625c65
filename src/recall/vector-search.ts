import type { Posting, Scope } from "../storage/store.js";

export interface Neighbour extends Posting {
  /** The cosine between its vector and the query's. */
  similarity: number;
}

/** Search by meaning. */
export interface VectorSearch {
  /** The passages nearest to a query, nearest first. There are none if embeddings are off, or have failed. */
  nearest(scope: Scope, query: { text: string; vector?: number[] }, limit: number): Promise<Neighbour[]>;
}

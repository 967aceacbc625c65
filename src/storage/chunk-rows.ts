// Above the numbers of its passages, a conversation has more rows in the keyword index: one for each chunk that has
// words outside its indexed passages, and one for its title. They have no vectors.

export const FIRST_CHUNK_ROW: number = 2 ** 30;
/** The largest number that every store has room for. */
export const TITLE_ROW: number = 2 ** 31 - 1;

export function chunkRow({ firstPassage }: { firstPassage: number }): number {
  return FIRST_CHUNK_ROW + firstPassage;
}

export function isPassage({ passage }: { passage: number }): boolean {
  return passage < FIRST_CHUNK_ROW;
}

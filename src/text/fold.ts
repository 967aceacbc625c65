/** Letters that Unicode does not take apart into a plain one and an accent. */
const PLAIN: Record<string, string> = { ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ı: "i", ς: "σ", "’": "'" };
const SPECIAL = new RegExp(`[${Object.keys(PLAIN).join("")}]`, "g");

/** A text without letter case, accents or runs of spaces, to compare with what someone typed. */
export function fold(text: string): string {
  // The marks that scripts share are accents. Those of one script, such as Hindi's vowels, are letters.
  const bare = text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\p{sc=Inherited}/gu, "");
  return bare
    .normalize("NFC")
    .replace(SPECIAL, (letter) => PLAIN[letter] ?? letter)
    .replace(/\s+/g, " ")
    .trim();
}

/** A test of whether a text has every word of a query, whole or as part of a longer one. */
export function hasWordsOf(query: string): (text: string) => boolean {
  const words = [...new Set(fold(query).split(" "))];
  return (text) => {
    const folded = fold(text);
    return words.every((word) => folded.includes(word));
  };
}

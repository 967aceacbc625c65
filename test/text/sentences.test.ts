import { expect, test } from "vitest";
import { sentencesOf } from "../../src/text/sentences.js";

/** A bar stands where a sentence should end. */
function expectSplit(marked: string): void {
  const text = marked.replaceAll(" | ", " ");
  expect(sentencesOf(text).map(({ start, end }) => text.slice(start, end))).toEqual(marked.split(" | "));
}

test.each([
  "Bring etwas mit, z. B. Kuchen oder z.B. Obst.",
  "Z. B. Die Zeit schreibt das (z.\u00a0B. Montag, z.\u202fT. Dienstag).",
  "Er kommt später, d. h. Montag, und bringt u. a. Brot mit.",
  "Das ist z. T. Absicht und dauert i. d. R. Wochen.",
  "Wir brauchen Mehl, Eier usw. für den Teig und ggf. Butter.",
  "Sie wohnt in der Berliner Str. 12, er in der Schillerstr. 4 oder Karl-Marx-Str. 9.",
  "Es kostet ca. 3 Mio. Euro inkl. Steuern, vgl. S. 12.",
  "Rom brannte 64 n. Chr. tagelang.",
  "Trae algo, p. ej. Rioja, de EE. UU. o de la Sra. Ruiz.",
  "Prends un train, p. ex. Paris-Lyon, c.-à-d. Lundi, avec M. Dupont.",
  "Он придёт позже, т. е. в среду, купит хлеб и т. д. по списку.",
  "А. С. Пушкин жил в г. Москве на ул. Арбат.",
  "Neem o.a. Brie mee, of bijv. Gouda.",
  "Come early, i. e. Monday at 9 a. m. sharp or 5 p.m. Tuesday.",
  "J. R. R. Tolkien met John F. Kennedy and the U.S. Army on Jan. 5.",
  "See fig. 3 on p. 12 of No. 7, etc. and so on.",
])("does not break at an abbreviation: %s", expectSplit);

test.each([
  "Wir ziehen am 3. Oktober um.",
  "Der 2. Stock ist frei, und im 4. Bezirk auch.",
  "Sie feiert ihren 100. Besuch vom 3. bis 5. Mai.",
  "Wir öffnen am 24.12. Geschenke und vom 3.–5. Juni Briefe.",
  "Das war am 3. 10. 1990 in Berlin.",
  "Vi ses den 3. oktober.",
  "a. Buy flour",
])("does not break at an ordinal: %s", expectSplit);

test.each([
  "So do I. | Then we agree.",
  "So do I. | Marta does not.",
  "We need a plan B. | We have none.",
  "Take option C. | Marta agrees.",
  "It is written in C. | The rest is Go.",
  "Solve for x. | Marta got 4.",
  "Mehl, Eier usw. | Dann backen wir.",
  "Bring Obst (Äpfel usw.) | Kuchen haben wir.",
  "Es kamen Anke, Jan u. a. | Danach gab es Essen.",
  "Ich wohne in der Schillerstr. | Anke auch.",
  "Хлеб, сыр и т. д. | Маша купит.",
  "We start at 9 a.m. | Then we eat.",
  "She moved to the U.S. | I stayed.",
  "It took 200 ms. | That is slow.",
  "I asked Jan. | Marta said no. | Fine.",
  "Wir sehen uns am 3. | Dann reden wir.",
  "I am 30. | Julia is 28. | Maisie is 3.",
  "It is in src/a.c. | Marta wrote it.",
  "i said no. | miss u. | see you",
])("still ends a sentence: %s", expectSplit);

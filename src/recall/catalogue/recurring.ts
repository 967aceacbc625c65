// Chooses the subjects that recur across conversations. It is pure.
import { holds, mainSubjects, names } from "../../compression/headings/heading.js";
import { abridged, keyOf, worthOf } from "../../compression/headings/tally.js";
import type { Tally } from "../../models/records.js";

/** A topic has to be among so many main subjects of some conversation. */
const MAIN = { subjects: 12, tokens: 100 };
/** With less weight than this, only an assistant brought it up. */
const LEAST_WEIGHT = 0.5;
/** Each conversation that is about a subject counts 1. Common words come up in passing everywhere, so that counts little. */
const IN_PASSING = { weight: 0.3, power: 0.5 };
/** A subject and a phrase around it are one topic if they have this share of the lesser one's conversations in common. */
const SAME_TOPIC = 0.5;
/** A word gives way to a phrase around it that is in this share of its conversations: "studio" to "dance studio". */
const FULLER = 0.75;

/** A subject, and the conversations that have it. */
export interface Recurring {
  key: string;
  text: string;
  /** In how many of them it is a main subject. */
  mainIn: number;
  conversationIds: Set<string>;
}

/** A topic. Its `keys` include that of a word which gave way to it. */
export interface Chosen extends Recurring {
  keys: string[];
}

/** The subjects of any number of conversations. */
export class Subjects {
  readonly #byKey = new Map<string, Recurring>();

  /** Conversations come newest first, so a subject ends up spelt as it first was. */
  add(conversationId: string, tally: Tally): void {
    const main = new Set(mainSubjects(abridged(tally), MAIN.tokens, MAIN.subjects).map(({ text }) => keyOf(text)));
    for (const { text, weight } of tally.subjects) {
      if (weight < LEAST_WEIGHT || tally.speakers.some((speaker) => names(text, speaker.text))) continue;
      const key = keyOf(text);
      const subject = this.#byKey.get(key) ?? { key, text, mainIn: 0, conversationIds: new Set() };
      subject.text = text;
      if (main.has(key)) subject.mainIn++;
      subject.conversationIds.add(conversationId);
      this.#byKey.set(key, subject);
    }
  }

  /** The first so many topics among the subjects that pass a test, weightiest first. */
  topics(count: number, isWanted: (subject: Recurring) => boolean): Chosen[] {
    const recurring = [...this.#byKey.values()].filter((one) => one.conversationIds.size > 1 && isWanted(one));
    const ranked = recurring
      .map((subject) => ({ subject, worth: worthOf({ text: subject.text, weight: weightOf(subject), position: 0 }) }))
      .sort((a, b) => b.worth - a.worth || (a.subject.key < b.subject.key ? -1 : 1))
      .map(({ subject }) => subject);
    const chosen: Chosen[] = [];
    for (const subject of ranked) {
      if (chosen.length === count) break;
      const fullest = ranked.find((other) => isFuller(other, subject)) ?? subject;
      if (chosen.some((topic) => isSameTopic(topic, subject) || isSameTopic(topic, fullest))) continue;
      const conversationIds = new Set([...subject.conversationIds, ...fullest.conversationIds]);
      chosen.push({ ...fullest, keys: [subject.key, fullest.key], conversationIds });
    }
    return chosen;
  }
}

function weightOf({ mainIn, conversationIds }: Recurring): number {
  return mainIn + IN_PASSING.weight * (conversationIds.size - mainIn) ** IN_PASSING.power;
}

function isFuller(phrase: Recurring, part: Recurring): boolean {
  return phrase.key.length > part.key.length && shareIn(part, phrase) >= FULLER && holds(phrase.text, part.text);
}

function isSameTopic(better: Recurring, lesser: Recurring): boolean {
  return shareIn(lesser, better) >= SAME_TOPIC && (holds(better.text, lesser.text) || holds(lesser.text, better.text));
}

/** The share of one subject's conversations that also have another. */
function shareIn({ conversationIds: own }: Recurring, { conversationIds: others }: Recurring): number {
  const [fewer, more] = own.size < others.size ? [own, others] : [others, own];
  return [...fewer].filter((id) => more.has(id)).length / own.size;
}

import type { Quote } from "../models/records.js";
import { addAnswersFrom, answersWithin, shownIn } from "../recall/across/answers.js";
import { Folder } from "../recall/across/folder.js";
import { addKnown } from "../recall/across/known.js";
import type { Reach } from "../recall/across/reach.js";
import type { Ranked } from "../recall/rank/rank.js";
import { Filter } from "../recall/retrieve/filter.js";
import type { VectorSearch } from "../recall/vector-search.js";

/** What an agent's other conversations and its notes hold for one prompt. */
export class Elsewhere {
  /** The answers that were shown, best first. */
  shown: Ranked[] = [];
  #known = new Map<string, Quote[]>();

  private constructor(
    private readonly reach: Reach,
    private readonly filter: Filter,
    private readonly answers: Ranked[],
  ) {}

  static async of(reach: Reach, vectors: VectorSearch, id: string, query: string, budget: number): Promise<Elsewhere> {
    const hides = (other: string): boolean => other === id;
    const answers = await answersWithin(reach, vectors, { query, budget, hides });
    return new Elsewhere(reach, new Filter({ hides }, reach.workspace.now()), answers);
  }

  /** Pins and facts. They don't follow the query, so they stay the same from turn to turn. */
  async known(room: number): Promise<string> {
    const folder = new Folder(room);
    await addKnown(folder, this.reach, this.filter, room);
    const { text, chosen } = folder.finish();
    this.#known = chosen;
    return text;
  }

  /** The answers to the query, but for those that `known` has given. */
  async recall(room: number): Promise<string> {
    const known = new Set(shownIn(this.#known, this.answers));
    const folder = new Folder(room);
    await addAnswersFrom(
      folder,
      this.reach,
      this.answers.filter((answer) => !known.has(answer)),
    );
    const filed = folder.finish();
    this.shown = [...known, ...shownIn(filed.chosen, this.answers)];
    return filed.text;
  }
}

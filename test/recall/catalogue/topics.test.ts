import { expect, it } from "vitest";
import type { Message, TopicsRequest } from "../../../src/index.js";
import { openTestStore } from "../../support/store.js";
import { Talk } from "../../support/talk.js";

const about = (thing: string, day: string): Message[] =>
  [`Ben, I looked at the ${thing} again.`, `Ana, is the ${thing} too expensive?`, `We bought the ${thing}.`].map(
    (content, i) => ({ speaker: i % 2 ? "Ben" : "Ana", content, time: `${day}T10:00:00.000Z` }),
  );

async function openFilled() {
  const store = await openTestStore();
  const { memory } = store;
  await memory.add({ id: "may", title: "May", tags: ["shop"], messages: about("pottery kiln", "2024-05-01") });
  await memory.add({ id: "january", messages: about("pottery kiln", "2024-01-01") });
  await memory.add({ id: "march", tags: ["shop"], messages: about("pottery kiln", "2024-03-01") });
  await memory.add({ id: "van", messages: about("delivery van", "2024-02-01") });
  await memory.add({ id: "van2", messages: about("delivery van", "2024-06-01") });
  await memory.add({ id: "once", messages: about("trombone", "2024-04-01") });
  const subjects = async (request?: TopicsRequest): Promise<string[]> =>
    (await memory.topics(request)).topics.map((one) => `${one.subject}: ${one.conversations.map(({ id }) => id)}`);
  return { ...store, subjects };
}

it("lists what recurs, once each, and neither speakers nor what came up once", async () => {
  const { memory, subjects } = await openFilled();
  const before = await memory.export({ format: "json" });
  expect(await subjects()).toEqual(["pottery kiln: january,march,may", "delivery van: van,van2"]);
  const { topics, nextCursor } = await memory.topics({ limit: 1 });
  expect(topics).toMatchObject([{ from: "2024-01-01T10:00:00.000Z", to: "2024-05-01T10:00:00.000Z" }]);
  expect(await subjects({ cursor: nextCursor ?? "" })).toEqual(["delivery van: van,van2"]);
  expect(await memory.export({ format: "json" })).toBe(before);
});

it("narrows by words, tag and period", async () => {
  const { subjects } = await openFilled();
  expect(await subjects({ query: "Vans" })).toEqual(["delivery van: van,van2"]);
  expect(await subjects({ tag: "shop" })).toEqual(["pottery kiln: march,may"]);
  expect(await subjects({ until: "2024-03-01" })).toEqual(["pottery kiln: january,march"]);
});

it("follows a subject down to the messages, and to a summary once they are pruned", async () => {
  const { memory, clock } = await openFilled();
  const talk = new Talk().messages(80).map((message) => ({ ...message, time: "2024-07-01T10:00:00.000Z" }));
  const kiln = [...about("pottery kiln", "2024-07-02"), ...about("pottery kiln", "2024-07-03")];
  await memory.add({ id: "long", messages: [...talk, ...kiln] });
  await memory.compress("long");
  const last = async (query?: string) => {
    const { topics } = await memory.topics({ query });
    const { id = "" } = topics.find(({ subject }) => subject === "pottery kiln")?.memories.at(-1) ?? {};
    return memory.get(id, { touch: false });
  };
  expect(await last()).toMatchObject({ conversationId: "long", childId: null });
  expect(await last("kiln")).toMatchObject({ level: 0, content: expect.stringContaining("pottery kiln") });
  clock.pass(2000);
  await memory.decay({ threshold: 0.5 });
  expect(await last("kiln")).toMatchObject({ conversationId: "long", pruned: false, childId: null });
});

it("keeps nothing of what was forgotten", async () => {
  const { memory, subjects } = await openFilled();
  await memory.forget({ matching: "kiln" });
  expect(await subjects()).toEqual(["delivery van: van,van2"]);
});

import { expect, it } from "vitest";
import { openTestStore } from "../support/store.js";

it.each(["days", "turns"] as const)("lists what matters and fades first, counting %s", async (counting) => {
  const { memory, clock } = await openTestStore({ decay: { clock: counting } });
  const own = memory.forAgent("ann");
  await memory.forAgent("bob").remember({ content: "Not hers", importance: 0.51 });
  await own.remember({ subject: "server", relation: "port", object: "80", importance: 0.51 });
  await own.remember([
    { subject: "server", relation: "port", object: "443", replace: true },
    { content: "Renew the lease", importance: 0.7 },
    { content: "Call Mira", importance: 0.6 },
  ]);
  clock.pass(5);
  const contents = async (limit?: number) =>
    (await own.review({ limit })).memories.map((m) => m.messages?.[0]?.content);
  const before = await own.review();
  expect(await contents()).toEqual(["Call Mira", "Renew the lease"]);
  expect(await own.review()).toEqual(before);
  await own.reinforce(before.memories[0]?.id ?? "");
  expect(await contents(1)).toEqual(["Renew the lease"]);
  await own.pin(before.memories[1]?.id ?? "");
  expect(await contents(1)).toEqual(["Call Mira"]);
});

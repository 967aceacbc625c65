import { expect, test } from "vitest";
import { openTestStore, openWithChat } from "../support/store.js";
import { Talk } from "../support/talk.js";

const curves = { cliff: (halfLives: number) => (halfLives < 1 ? 1 : 0) };

test("decay settings are stored for every process, and those not given keep their values", async () => {
  const { memory, openAgain } = await openTestStore({ decay: { curve: "power" } });
  await openAgain({ decay: { halfLifeDays: 2 } });
  expect((await memory.stats()).decay).toMatchObject({ curve: "power", halfLifeDays: 2 });
});

test("a shorter half-life brings forward what was scheduled", async () => {
  const { memory, clock, openAgain } = await openWithChat(10);
  clock.pass(5);
  await openAgain({ decay: { halfLifeDays: 1 } });
  expect(await memory.decay({ threshold: 0.1 })).toMatchObject({ compressed: 1, pruned: 1 });
});

test("a longer half-life puts off what was scheduled", async () => {
  const { memory, clock, openAgain } = await openWithChat(10);
  await openAgain({ decay: { halfLifeDays: 70 } });
  clock.pass(100);
  expect(await memory.decay()).toMatchObject({ compressed: 0 });
  clock.pass(30);
  expect(await memory.decay()).toMatchObject({ compressed: 1 });
});

test("a process that lacks the named curve can write, but runs no cycle", async () => {
  const { memory, clock, openAgain } = await openTestStore({ curves, decay: { curve: "cliff" } });
  const lacking = await openAgain();
  await lacking.add({ id: "chat", messages: new Talk().messages(10) });
  clock.pass(8);
  await expect(lacking.decay()).rejects.toMatchObject({ code: "unknown_curve" });
  expect(await memory.decay({ threshold: 0.1 })).toMatchObject({ compressed: 1, pruned: 1 });
});

test("refuses to store the name of a curve that it does not have", async () => {
  const { memory, openAgain } = await openTestStore();
  await expect(openAgain({ decay: { curve: "cliff" } })).rejects.toMatchObject({ code: "unknown_curve" });
  expect((await memory.stats()).decay.curve).toBe("exponential");
});

import { expect, it } from "vitest";
import { Page } from "../../src/compression/page.js";

it("a page whose heading took more than all its room comes out empty", () => {
  const line = { text: "The kiln is here.", position: 0, offset: 0, passage: 0 };
  expect(new Page(-1, [line]).finish()).toEqual({ chosen: [], text: "", tokens: 0 });
});

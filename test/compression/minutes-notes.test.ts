import { expect, it } from "vitest";
import { minutesOf } from "./minutes-fixture.js";

it("reads the lists under headings, and no others", () => {
  expect(
    minutesOf(`# Depot sync

      **Decisions**
      1. Adopt the four-day rota. It starts in June.
      2. Rejected: outsourcing the night shift.

      ## Next steps
      - Renew the alarm contract
      - None for the yard

      Open questions:
      - A second van`),
  ).toEqual(["D: Adopt the four-day rota.", "A(|): Renew the alarm contract"]);
});

it.each([
  ["Ines: print the rota by 12 May", "A(Ines|12 May): print the rota by 12 May"],
  ["Ines to print the rota", "A(Ines|): print the rota"],
  ["**Ines** – print the rota", "A(Ines|): print the rota"],
  ["Ines and Piet will print the rota", "A(Ines, Piet|): print the rota"],
  ["@ines print the rota (due Fri)", "A(ines|Fri): print the rota (due Fri)"],
  ["Print the rota (Ines)", "A(Ines|): Print the rota"],
  ["Print the rota (Friday)", "A(|Friday): Print the rota (Friday)"],
  ["Print the rota. Owner: Ines. Due: 2026-05-20", "A(Ines|2026-05-20): Print the rota."],
  ["Talk to Facilities about the boiler", "A(|): Talk to Facilities about the boiler"],
  ["[ ] Ines: print the rota", "A(Ines|): print the rota"],
  ["[x] Ines: print the rota", "A(Ines|): [x] print the rota"],
])("reads the owner and date of “%s”", (line, item) => {
  expect(minutesOf(`## Action items\n- ${line}`)).toEqual([item]);
});

it("reads labels, also where they look like speakers", () => {
  expect(
    minutesOf(`Decision: We use Terraform for new servers.
      Action: Kofi to write the guide by Friday.
      TODO: Replace the router
      Decision: No more manual deploys.`),
  ).toEqual([
    "D: We use Terraform for new servers.",
    "A(Kofi|Friday): Write the guide by Friday.",
    "A(|): Replace the router",
    "D: No more manual deploys.",
  ]);
});

it("reads a list without bullets, up to the empty line", () => {
  expect(minutesOf("Action items:\nKofi: write the guide.\nLea: audit the buckets.\n\nWe meet on Tuesday.")).toEqual([
    "A(Kofi|): Write the guide.",
    "A(Lea|): Audit the buckets.",
  ]);
});

it("reads a table", () => {
  expect(
    minutesOf("| Task | Owner | Due |\n|---|---|---|\n| Order chairs | Ben | 4 May |\n| Call the caterer | TBD | |"),
  ).toEqual(["A(Ben|4 May): Order chairs", "A(|): Call the caterer"]);
});

it("does not take the talk after a heading for a list", () => {
  const turns = [
    { speaker: "Ada", content: "So where does that leave us?" },
    { speaker: "Ben", content: "The roof is the worry." },
  ];
  expect(minutesOf([{ content: "## Next steps" }, ...turns])).toEqual([]);
  expect(
    minutesOf([
      { speaker: "Ben", content: "agreed" },
      { speaker: "Ben", content: "nice weather today" },
    ]),
  ).toEqual([]);
});

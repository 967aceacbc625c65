import { expect, test } from "vitest";
import { minimize, type Objective } from "../../train/optimize.js";

/** A narrow, slanting valley whose lowest point is (1, 2). */
const valley: Objective = ([x = 0, y = 0]) => {
  const [across, along] = [x + y - 3, x - y + 1];
  return {
    loss: 100 * across ** 2 + along ** 2,
    gradient: Float64Array.of(200 * across + 2 * along, 200 * across - 2 * along),
  };
};

const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 4));

test("finds the lowest point of a narrow valley", () => {
  expect([...minimize(valley, [-40, 9])]).toEqual(near(1, 2));
});

test("stops at a bound, and fits the other coordinates to it", () => {
  expect([...minimize(valley, [0, 0], { bounds: [{ min: 2 }] })]).toEqual(near(2, 103 / 101));
  expect([...minimize(valley, [5, 5], { bounds: [{ max: 0 }] })]).toEqual(near(0, 301 / 101));
});

test("leaves a bound that is not in the way", () => {
  expect([...minimize(valley, [0, 0], { bounds: [{ min: 0 }, { min: 0, max: 9 }] })]).toEqual(near(1, 2));
});

test("throws rather than return a point that is not the lowest", () => {
  expect(() => minimize(valley, [-40, 9], { maxIterations: 1 })).toThrow("still falling");
  expect(() => minimize(valley, [Number.NaN, 0])).toThrow("not finite");
});

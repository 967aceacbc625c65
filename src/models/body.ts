import type { Body } from "./records.js";

/**
 * The one way in which a body is made or changed. A field that `changes` does not name is carried over, so that a new
 * field needs no care from the code that rewrites others. A field goes only when it is set to undefined.
 */
export function revised(body: Body, changes: Body): Body {
  return Object.fromEntries(Object.entries({ ...body, ...changes }).filter(([, value]) => value !== undefined));
}

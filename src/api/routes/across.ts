import { z } from "zod";
import { instructionSchema, profileRequestSchema, profileSchema } from "../../models/profile.js";
import { acrossRequestSchema } from "../../models/requests.js";
import { contextSchema } from "../../models/results.js";
import { type Endpoint, endpoint } from "../endpoint.js";

export const acrossRoutes: Endpoint[] = [
  endpoint({
    name: "contextAcross",
    method: "post",
    path: "/context",
    effect: "strengthens",
    summary: "Get the best text from every conversation and note in scope. With no query, an account of the period.",
    request: acrossRequestSchema,
    result: contextSchema,
    handle: (memory, request) => memory.context(request),
  }),
  endpoint({
    name: "profile",
    method: "get",
    path: "/profile",
    effect: "reads",
    summary: "List the standing instructions, pins and current facts that a prompt starts from.",
    request: profileRequestSchema,
    result: profileSchema,
    handle: (memory, request) => memory.profile(request),
  }),
  endpoint({
    name: "dismiss",
    method: "post",
    path: "/profile/dismiss",
    effect: "writes",
    summary: "Stop a standing instruction from holding. Its message stays.",
    request: z.strictObject({ id: instructionSchema.shape.id }),
    result: instructionSchema,
    handle: (memory, { id }) => memory.dismiss(id),
  }),
];

import { type Context, Hono, type MiddlewareHandler } from "hono";
import { z } from "zod";
import type { FadingMemory } from "../library.js";
import { checkEffect, permitted } from "../workspace/access/grants.js";
import { agentField, scopedTo, withAgent } from "./agent.js";
import { type Endpoint, endpoint } from "./endpoint.js";
import { errorReply, replyTo } from "./errors.js";
import { type GuardOptions, guard } from "./guard.js";
import { Metrics } from "./metrics.js";
import { observe } from "./observe.js";
import { pageRoutes } from "./page.js";
import { limitRate } from "./rate.js";
import { readRequest } from "./request.js";
import { acrossRoutes } from "./routes/across.js";
import { conversationRoutes } from "./routes/conversations.js";
import { exportRoutes } from "./routes/export.js";
import { forgetRoutes } from "./routes/forget.js";
import { importRoutes } from "./routes/import.js";
import { linkRoutes } from "./routes/links.js";
import { memoryRoutes } from "./routes/memories.js";
import { noteRoutes } from "./routes/notes.js";
import { searchRoutes } from "./routes/search.js";
import { storeRoutes } from "./routes/store.js";

interface AppOptions extends GuardOptions {
  log: (line: string) => void;
  /** Requests a minute from one caller; 0 for any number. */
  rateLimit: number;
}

const MCP_QUERY = z.strictObject(agentField);

export const ENDPOINTS: Endpoint[] = [
  ...conversationRoutes,
  ...importRoutes,
  ...memoryRoutes,
  ...noteRoutes,
  ...linkRoutes,
  ...searchRoutes,
  ...acrossRoutes,
  ...forgetRoutes,
  ...exportRoutes,
  ...storeRoutes,
  endpoint({
    name: "openapi",
    method: "get",
    path: "/openapi.json",
    effect: "reads",
    summary: "Get this description.",
    result: z.looseObject({}),
    // The generator is loaded on demand, so that the server starts without it.
    handle: async () => Response.json((await import("./openapi.js")).describeApi(ENDPOINTS)),
  }),
];

export function createApp(memory: FadingMemory, { log, rateLimit, ...access }: AppOptions): Hono {
  const app = new Hono({ strict: false });
  const metrics = new Metrics();
  app.use(observe(metrics, log), privateReplies);
  app.route("/", pageRoutes());
  app.use(guard(memory, access), limitRate(rateLimit));
  app.get("/metrics", () => metrics.reply());
  for (const route of ENDPOINTS.map(withAgent))
    app.on(route.method, honoPath(route), (context) => answer(memory, route, context));
  for (const route of ENDPOINTS) app.all(honoPath(route), ({ req }) => wrongMethod(req.method, route));
  // The SDK is loaded on demand, so that the server starts without it.
  app.all("/mcp", async ({ req, var: { grant } }) => {
    const { agent } = permitted(grant, "reads", await readRequest(req.raw, MCP_QUERY, true));
    return (await import("./mcp/http.js")).answerMcp(scopedTo(memory.forGrant(grant), agent), req.raw, log, grant);
  });
  app.notFound(({ req }) => errorReply("not_found", `There is no route ${req.path}. /openapi.json lists them all.`));
  app.onError((error) => replyTo(error, log));
  return app;
}

async function answer(memory: FadingMemory, route: ReturnType<typeof withAgent>, context: Context): Promise<Response> {
  const { req } = context;
  const grant = context.get("grant");
  // Before the body, so that none is read for a call that will be refused.
  checkEffect(grant, route.effect);
  const request = permitted(grant, route.effect, await readRequest(req.raw, route.request, route.upload));
  const ids = { conversationId: req.param("id") ?? "", memoryId: req.param("mid") ?? "" };
  const result = await route.handle(memory.forGrant(grant), request, ids, req.raw);
  return result instanceof Response ? result : Response.json(result, { status: route.status ?? 200 });
}

function honoPath({ path }: Endpoint): string {
  return path.replace(/\{(\w+)\}/g, ":$1");
}

function wrongMethod(method: string, { path }: Endpoint): Response {
  const methods = ENDPOINTS.filter((route) => route.path === path).map((route) => route.method.toUpperCase());
  const message = `${path} does not take ${method}. Use ${methods.join(" or ")}.`;
  return errorReply("method_not_allowed", message, { allow: methods.join(", ") });
}

/** What was forgotten must not live on in a cache, and what a message says must never be run as a page. */
const privateReplies: MiddlewareHandler = async (context, next) => {
  await next();
  context.res.headers.set("cache-control", "no-store");
  context.res.headers.set("x-content-type-options", "nosniff");
};

import { expect, it } from "vitest";
import { Sandbox } from "../../../cli/sandbox.js";
import { startReceiver } from "../../events/receiver.js";

it("takes the agent from the flag, the environment or the config file, and keeps it in hints", () => {
  const box = new Sandbox();
  box.write("bob.json", { agent: "bob" });
  box.json("add - --id a --agent ann", { input: "Ann: The kiln is blue." });
  box.json("add - --id a", { input: "Bob: The kiln is red.", env: { FADING_MEMORIES_AGENT: "bob" } });
  expect(box.json("view a --config bob.json")).toMatchObject({ id: "a", summary: expect.stringContaining("red") });
  expect(box.run("list --agent ann").stderr).toContain("view a --agent ann");
  expect(box.run("forget a --yes --agent cleo").stderr).toContain('No conversation or memory has the id "a"');
});

it("posts what happens under serve to the webhook, which needs a secret", async () => {
  const box = new Sandbox();
  const { url: webhookUrl, received } = await startReceiver();
  box.write("hook.json", { webhookUrl });
  expect(box.run("daemon --config hook.json")).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/webhookSecret/),
  });

  box.write("hook.json", { webhookUrl, webhookSecret: "s3cret" });
  const server = box.start("serve --port 0 --config hook.json");
  const url = await server.waitFor(/http:\/\/127\.0\.0\.1:\d+/);
  await fetch(`${url}/conversations`, { method: "POST", body: JSON.stringify({ id: "a", text: "Ann: Hello." }) });
  await expect
    .poll(() => received.map(({ body }) => JSON.parse(body)), { timeout: 60_000 })
    .toMatchObject([{ type: "added", conversationId: "a", messages: 1 }]);
  expect(await server.stop("SIGTERM")).toBe(0);
});

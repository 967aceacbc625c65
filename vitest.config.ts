import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** These run on both stores. The rest of the tests choose their own, or do not depend on one. */
const BEHAVIOUR = "test/{library,upkeep,notes,chat,recall,history,decay,compression,workspace}/**/*.test.ts";

export default defineConfig({
  test: {
    // No test measures time, so this only ends a hang, even on a busy machine.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // The default leaves a core idle, though tests spend much of their time waiting for a database or a browser.
    maxWorkers: availableParallelism() + 1,
    // Loading the library and the tokenizer takes longer than most files' tests, so files share what is loaded.
    // A helper's top level therefore runs once for many files: it registers no hooks, and no test calls vi.mock.
    isolate: false,
    globalSetup: "test/support/shared-cluster.ts",
    projects: [
      {
        extends: true,
        test: { name: "library", include: ["test/**/*.test.ts"], exclude: ["test/**/cli/**", "test/web/**"] },
      },
      {
        extends: true,
        test: {
          name: "postgres",
          include: [BEHAVIOUR],
          exclude: ["test/**/cli/**"],
          provide: { store: "postgres" },
          setupFiles: "test/support/need-postgres.ts",
        },
      },
      // These run the built bin. The build is skipped when none of them is chosen.
      { extends: true, test: { name: "cli", include: ["test/**/cli/*.test.ts"], globalSetup: "test/cli/build.ts" } },
      { extends: true, test: { name: "web", include: ["test/web/*.test.ts"], globalSetup: "test/web/build.ts" } },
    ],
  },
});

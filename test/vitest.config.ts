import { defineConfig } from "vitest/config";

const { RELEASE_TEST, RELEASED } = process.env;
const needsWine = process.platform === "linux" && (RELEASE_TEST || RELEASED?.includes("win-"));

// Both kinds of release test need `make release` first, so they run only when asked for.
const ORDINARY = RELEASED ? "test/e2e/*.test.ts" : "test/!(release)/*.test.ts";

export default defineConfig({
  test: {
    include: [RELEASE_TEST ? "test/release/*.test.ts" : ORDINARY],
    globalSetup: ["test/support/scratch-root.ts", ...(needsWine ? ["test/support/wine.ts"] : [])],
    // fast-check is asynchronous: a property that is not awaited would pass unchecked.
    expect: { requireAssertions: true },
    testTimeout: 120_000,
    // No test changes a module, so each worker loads them only once.
    isolate: false,
    maxWorkers: "100%",
  },
});

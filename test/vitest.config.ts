import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // The release tests need `make release` first, so they run only when asked for.
    include: [process.env.RELEASE_TEST ? "test/release/*.test.ts" : "test/!(release)/*.test.ts"],
    // fast-check is asynchronous: a property that is not awaited would pass unchecked.
    expect: { requireAssertions: true },
    testTimeout: 120_000,
    maxWorkers: "100%",
  },
});

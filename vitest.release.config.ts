import { defineConfig } from "vitest/config";

// Checks of what users install. They need the registry and Chromium, so `npm test` leaves them to CI.
export default defineConfig({
  test: {
    include: ["test/release/*.test.ts", "apps/*/test/*.browser.ts"],
    globalSetup: "test/release/install.ts",
    testTimeout: 900_000,
    hookTimeout: 300_000,
    maxWorkers: 2,
  },
});

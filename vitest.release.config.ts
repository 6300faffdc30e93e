import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

/** The install from git is the longest single test, so the others run beside it and not before it. */
class InstallsFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const rank = ({ moduleId }: TestSpecification) => Number(!moduleId.endsWith("installs.test.ts"));
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

// Checks of what users install. They need the registry and Chromium, so `npm test` leaves them to CI.
export default defineConfig({
  test: {
    include: ["test/release/*.test.ts", "apps/*/test/*.browser.ts"],
    globalSetup: "test/release/install.ts",
    sequence: { sequencer: InstallsFirst },
    testTimeout: 900_000,
    hookTimeout: 300_000,
    maxWorkers: 2,
  },
});

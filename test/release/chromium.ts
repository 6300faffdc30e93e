import { chromium } from "playwright-core";
import { afterAll, beforeAll } from "vitest";
import { succeed } from "../process.ts";

/** Runs Chromium for the tests of a file, and gives a way to open a page in it. */
export function useChromium() {
  let browser;
  beforeAll(async () => {
    const executablePath = process.env.CHROMIUM ?? (await succeed("sh", ["-c", "command -v chromium"])).trim();
    browser = await chromium.launch({ executablePath });
  }, 120_000);
  afterAll(() => browser?.close());
  return () => browser.newPage();
}

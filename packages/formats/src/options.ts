import { HoffmanError } from "@hoffman/core";
import { formatTitles } from "./formats.ts";
import type { Format, ReadOptions } from "./types.ts";

const CHOICES = {
  format: Object.keys(formatTitles),
  system: ["feasible", "recession", "self-dual"],
  delimiter: ["comma", "semicolon", "tab", "space", "pipe"],
  decimal: ["point", "comma"],
  header: [true, false],
  labels: [true, false],
  totals: [true, false],
};

export function checkOptions(options: ReadOptions): void {
  for (const [option, choices] of Object.entries<unknown[]>(CHOICES)) {
    const value = options[option as keyof typeof CHOICES];
    if (value === undefined || choices.includes(value)) continue;
    throw new HoffmanError("usage", `--${option} must be one of ${choices.join(", ")}, not ${JSON.stringify(value)}.`);
  }
  const { skip = 0, encoding } = options;
  if (!Number.isInteger(skip) || skip < 0) throw new HoffmanError("usage", "--skip must be a whole number of lines.");
  try {
    new TextDecoder(encoding);
  } catch {
    throw new HoffmanError("usage", `--encoding ${encoding} is unknown. Use a name such as windows-1251 or shift_jis.`);
  }
}

const APPLIES_TO: Partial<Record<keyof ReadOptions, readonly Format[]>> = {
  variable: ["json", "literal", "npz", "mat", "xlsx"],
  system: ["mps", "lp", "ine"],
  delimiter: ["csv"],
  decimal: ["csv", "xlsx"],
  header: ["csv", "xlsx"],
  labels: ["csv", "xlsx"],
  totals: ["csv", "xlsx"],
  skip: ["csv", "xlsx"],
};

/** These are notes rather than errors, because one command line may cover files of several formats. */
export function unusedOptions(options: ReadOptions, format: Format): string[] {
  return Object.entries(APPLIES_TO)
    .filter(([option, formats]) => options[option as keyof ReadOptions] !== undefined && !formats.includes(format))
    .map(([option]) => `--${option} does not apply to this format and was ignored.`);
}

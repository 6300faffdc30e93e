import { HoffmanError } from "@hoffman/core";
import type { Failure } from "@hoffman/crosscheck";
import { toFailure } from "@hoffman/hoffman/internal";
import pLimit from "p-limit";
import { widenHeapFor } from "./heap.ts";
import type { HtmlFile } from "./html.ts";
import { type Input, type ReadFlags, readInput } from "./input.ts";
import { raiseStatus, statusOf } from "./status.ts";
import { type ProgressListener, printJson, tell, withProgress } from "./terminal.ts";

export interface FileWork<Value> {
  readonly concurrency: number;
  solve(input: Input, onProgress: ProgressListener): Promise<Value>;
  show(input: Input, value: Value): void | Promise<void>;
  /** Fields that this command's JSON lines have even when the file fails. */
  readonly failureFields?: object;
  /** Gets the failures, and is written at the end. */
  readonly html?: HtmlFile;
}

/** Reads and solves files side by side, and shows them in the order given. One bad file does not stop the others. */
export async function eachFile<Value>(
  files: readonly string[],
  flags: ReadFlags & { readonly json?: boolean },
  work: FileWork<Value>,
): Promise<void> {
  if (files.indexOf("-") !== files.lastIndexOf("-"))
    throw new HoffmanError("usage", "Standard input (-) can be read only once.");
  const limit = pLimit(work.concurrency);
  const solve = (file: string, place: number) =>
    withProgress(files.length > 1 ? `${file} (${place + 1} of ${files.length})` : file, async (report) => {
      const input = await readInput(file, flags);
      await widenHeapFor(input.matrix.values.length);
      return { input, value: await work.solve(input, report) };
    }).catch(toFailure);

  // Each outcome is dropped once shown, so that a long list of files does not pile up in memory.
  let shown = Promise.resolve();
  for (const [place, file] of files.entries()) {
    const pending = limit(solve, file, place);
    shown = shown.then(async () => {
      const outcome = await pending;
      if (!("error" in outcome)) return work.show(outcome.input, outcome.value);
      reportFailure(file, outcome);
      if (flags.json) printJson({ file, ...work.failureFields, ...outcome });
      work.html?.addFailure(file, outcome);
    });
  }
  await shown;
  await work.html?.write();
}

export function reportFailure(file: string, failure: Failure): void {
  tell(`${file}: ${failure.error.message}`);
  raiseStatus(statusOf(failure.error.code));
}

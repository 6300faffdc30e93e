import { partition } from "@hoffman/hoffman";
import { select } from "@hoffman/hoffman/internal";
import type { Command } from "commander";
import { eachFile } from "../each-file.ts";
import { addBackendFlags, addRunFlags, type BackendFlags, type RunFlags } from "../flags.ts";
import { addReadFlags, type ReadFlags } from "../input.ts";
import { inputFields, resultFields } from "../json.ts";
import { print, printJson } from "../terminal.ts";
import { partitionText } from "../text/result.ts";

export function addPartition(program: Command): void {
  const command = program
    .command("partition")
    .description("list the rows that hold with equality wherever Ax ≤ 0")
    .argument("<file...>", "matrix files, or - for standard input")
    .action(run);
  addReadFlags(addBackendFlags(addRunFlags(command)));
}

async function run(files: string[], flags: RunFlags & BackendFlags & ReadFlags): Promise<void> {
  await select(flags);
  await eachFile(files, flags, {
    concurrency: flags.jobs,
    solve: ({ matrix, rowNames }, onProgress) => partition(matrix, { ...flags, rowNames, onProgress }),
    show(input, result) {
      if (flags.json) printJson({ ...inputFields(input), ...resultFields(result, flags.witnesses) });
      else print(files.length > 1 ? [input.file, ...partitionText(input, result), ""] : partitionText(input, result));
    },
  });
}

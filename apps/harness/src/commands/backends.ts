import { backends } from "@hoffman/hoffman";
import type { Command } from "commander";
import { print, printJson } from "../terminal.ts";
import { table } from "../text/layout.ts";

export function addBackends(program: Command): void {
  program
    .command("backends")
    .description("list the backends and what each is good and bad at")
    .option("--json", "print one line of JSON for each backend")
    .action(({ json }: { json?: boolean }) => (json ? backends.forEach(printJson) : print(describe())));
}

function describe(): string[] {
  const rows = backends.map(({ name, ports, solver, licence, downloadKilobytes, environments }) => [
    ...[name, ports.lp, ports.qp, ports.convex, ports.svd],
    ...[solver, licence, `${downloadKilobytes} kB`, environments.join(", ")],
  ]);
  return [
    ...table([["backend", "lp", "qp", "convex", "svd", "solver", "licence", "download", "runs in"], ...rows]),
    ...backends.flatMap(({ name, goodAt, badAt }) => ["", name, `  Good at  ${goodAt}`, `  Bad at   ${badAt}`]),
    "",
    "The licences' texts, and where to find each solver's source, are in the package's dist/THIRD-PARTY-NOTICES.md.",
  ];
}

import { spawnSync } from "node:child_process";
import { basename } from "node:path";
import { COMMAND } from "./measure.ts";
import { figure, geometricMean, table } from "./tables.ts";

/** One run. The width is upper ÷ lower, and is missing where there is no interval. */
export interface Width {
  readonly rows?: number;
  readonly columns?: number;
  readonly width?: number;
  readonly seconds: number;
}

export interface Widths {
  readonly name: string;
  readonly efforts: readonly Width[];
}

export function measureWidths(file: string, efforts: readonly string[], flags: readonly string[]): Widths {
  const measure = (effort: string): Width => {
    const started = performance.now();
    const args = [COMMAND, "bound", file, "--effort", effort, ...flags, "--json"];
    const { stdout, stderr, status } = spawnSync(process.execPath, args, { encoding: "utf8", maxBuffer: 2 ** 30 });
    const seconds = (performance.now() - started) / 1000;
    const { rows, columns, lower, upper } = status === 0 ? JSON.parse(stdout) : ({} as Record<string, undefined>);
    const width = upper === 0 ? 1 : lower && upper ? upper / lower : undefined;
    console.error(`${file}, ${effort}: ${width ? `${lower} to ${upper}` : `no interval. ${stderr.trim()}`}`);
    return { rows, columns, width, seconds };
  };
  return { name: basename(file).replace(/\.\w+(\.gz)?$/, ""), efforts: efforts.map(measure) };
}

/** Markdown. A mean says how many systems it covers, so that a refusal cannot improve it unseen. */
export function widthTable(systems: readonly Widths[], efforts: readonly string[]): string {
  const cells = ({ width, seconds }: Width): string[] => [width ? figure(width) : "none", figure(seconds)];
  const rows = systems.map(({ name, efforts: runs }) => {
    const { rows, columns } = runs.find((run) => run.rows) ?? {};
    return [name, rows ? `${rows} × ${columns}` : "", ...runs.flatMap(cells)];
  });
  const totals = efforts.flatMap((_, k) => {
    const runs = systems.map((system) => system.efforts[k]);
    const widths = runs.flatMap(({ width }) => width ?? []);
    const seconds = runs.reduce((total, run) => total + run.seconds, 0);
    return [`${widths.length > 0 ? figure(geometricMean(widths)) : "–"} on ${widths.length}`, figure(seconds)];
  });
  const header = ["System", "Size", ...efforts.flatMap((effort) => [effort, "Seconds"])];
  return table(header, [...rows, ["Geometric mean, and total time", "", ...totals]]);
}

import { isAnswer, type Row } from "./judge.ts";
import { type Answer, BASELINE } from "./measure.ts";

export function figure(value: number): string {
  return String(Number(value.toPrecision(value < 10 ? 2 : 3)));
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((total, value) => total + Math.log(value), 0) / values.length);
}

export function table(header: string[], rows: string[][]): string {
  const line = (cells: string[]): string =>
    `| ${cells.map((cell) => cell.replace(/[|<>`*_[\]\\]/g, "\\$&")).join(" | ")} |`;
  return [line(header), line(header.map((_, k) => (k === 0 ? "---" : "--:"))), ...rows.map(line)].join("\n");
}

/** Markdown: seconds, peak memory, growth, and the speed-up over the baseline. */
export function tables(rows: readonly Row[], contestants: readonly string[]): string {
  const cells = ({ outcomes }: Row, value: (answer: Answer) => number | undefined, explain = false): string[] =>
    contestants.map((name) => {
      const outcome = outcomes.get(name);
      if (!isAnswer(outcome)) return explain && outcome ? outcome.failure : "–";
      const number = value(outcome);
      return number === undefined ? "–" : figure(number);
    });
  const ratio = (top: Row, topName: string, bottom: Row, bottomName: string): number | undefined => {
    const [above, below] = [top.outcomes.get(topName), bottom.outcomes.get(bottomName)];
    return isAnswer(above) && isAnswer(below) ? above.seconds / below.seconds : undefined;
  };
  const times = (value: number | undefined): string => (value === undefined ? "–" : `${figure(value)}×`);
  const speedUp = (name: string): string => {
    const ratios = rows.flatMap((row) => ratio(row, BASELINE, row, name) ?? []);
    return ratios.length > 0 ? `${times(geometricMean(ratios))} on ${ratios.length}` : "–";
  };
  const growth = rows.flatMap((large, k) => {
    const small = rows[k - 1];
    if (!large.case.family || large.case.family !== small?.case.family) return [];
    return [[large.case.family, ...contestants.map((name) => times(ratio(large, name, small, name)))]];
  });
  const seconds = rows.map((row) => [
    row.case.name,
    `${row.case.rows} × ${row.case.columns}`,
    ...cells(row, (answer) => answer.seconds, true),
  ]);
  if (contestants.includes(BASELINE)) seconds.push(["Speed-up over python", "", ...contestants.map(speedUp)]);
  return [
    table(["Seconds", "Size", ...contestants], seconds),
    table(
      ["Peak memory, MB", ...contestants],
      rows.map((row) => [row.case.name, ...cells(row, (answer) => answer.megabytes)]),
    ),
    ...(growth.length > 0 ? [table(["Time at ten times the non-zeros", ...contestants], growth)] : []),
  ].join("\n\n");
}

import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { isAnswer, type Row } from "./judge.ts";

const WIDTH = 720;
const LEFT = 130;

/** An SVG of each contestant's seconds on each matrix. */
export function plot(rows: readonly Row[], contestants: readonly string[]): string {
  const points = rows.flatMap((row) =>
    [...row.outcomes].flatMap(([name, outcome]) =>
      isAnswer(outcome) ? [{ matrix: row.case.name, name, seconds: outcome.seconds }] : [],
    ),
  );
  const symbol = { fill: "name", symbol: "name", r: 5 } as const;
  const legend = contestants.map((name, k) => ({ name, dx: (k * (WIDTH - LEFT)) / contestants.length }));
  const svg = Plot.plot({
    document: parseHTML("<html></html>").document as unknown as Document,
    width: WIDTH,
    height: 90 + 22 * rows.length,
    marginLeft: LEFT,
    marginTop: 40,
    marginBottom: 40,
    style: { background: "white", color: "#222", fontSize: "12px" },
    x: { type: "log", label: "seconds", grid: true, tickFormat: "~g" },
    y: { domain: rows.map((row) => row.case.name), label: null, grid: true },
    color: { domain: contestants },
    symbol: { domain: contestants },
    marks: [
      Plot.dot(points, { x: "seconds", y: "matrix", ...symbol }),
      ...legend.flatMap((entry) => [
        Plot.dot([entry], { frameAnchor: "top-left", dx: entry.dx, dy: -22, ...symbol }),
        Plot.text([entry], { frameAnchor: "top-left", dx: entry.dx + 12, dy: -28, text: "name" }),
      ]),
    ],
  });
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  return `${svg.outerHTML}\n`;
}

import { axisX, axisY, frame, gridY, line, ruleY, text } from "@observablehq/plot";
import type { View } from "../dom.ts";
import { type Attempt, backendsOf } from "../outcomes.ts";
import { figure } from "../text.ts";
import type { Colour } from "../theme.ts";
import { colour, fitted, picture } from "./picture.ts";

/** Shorter times differ by noise alone. */
const SHORTEST_SECONDS = 1e-3;
const COLOURS: readonly Colour[] = ["accent", "B", "good", "key", "ink", "muted"];
const DASHES = ["none", "7 4", "2 4", "10 4 2 4"];

/** For each backend, its time over the best time on each file that it solved without blame, in rising order. */
export function timeRatios(files: readonly (readonly Attempt[])[]): Map<string, number[]> {
  const ratios = new Map(backendsOf(files).map((backend) => [backend, [] as number[]]));
  const time = ({ seconds }: Attempt) => Math.max(seconds, SHORTEST_SECONDS);
  for (const attempts of files) {
    const sound = attempts.filter(({ kind, blamed }) => kind === "solved" && !blamed);
    const best = Math.min(...sound.map(time));
    for (const attempt of sound) ratios.get(attempt.backend)?.push(time(attempt) / best);
  }
  for (const list of ratios.values()) list.sort((a, b) => a - b);
  return ratios;
}

/** Dolan and Moré's performance profile. */
export function profilePicture(files: readonly (readonly Attempt[])[]): View {
  const ratios = [...timeRatios(files)];
  const end = 1.5 * Math.max(2, ...ratios.map(([, list]) => list.at(-1) ?? 1));
  const doublings = Math.floor(Math.log2(end));
  const ticks = Array.from({ length: doublings + 1 }, (_, power) => 2 ** power).filter(
    (_, power) => power % Math.ceil(doublings / 5) === 0,
  );
  const curves = ratios.map(([backend, list], place) => {
    const steps = list.map((ratio, solved) => [ratio, (solved + 1) / files.length]);
    const style = {
      stroke: colour(COLOURS[place % COLOURS.length]),
      strokeDasharray: DASHES[place % DASHES.length],
      strokeWidth: 2,
    };
    const y = 0.96 - place * Math.min(0.1, 1 / ratios.length);
    return [
      line([[1, 0], ...steps, [end, list.length / files.length]], { ...style, curve: "step-after" }),
      ruleY([y], { x1: end, x2: end, insetLeft: 8, insetRight: -32, ...style }),
      text([fitted(backend, 76)], { x: end, y, dx: 38, textAnchor: "start" }),
    ];
  });
  const muted = { tickSize: 0, tickPadding: 7, color: colour("muted") };
  return picture("The share of files that each backend solved within a given multiple of the best time", {
    height: 280,
    marginTop: 30,
    marginLeft: 46,
    marginRight: 116,
    marginBottom: 44,
    x: { type: "log", domain: [1, end] },
    y: { domain: [0, 1] },
    marks: [
      gridY({ ticks: 4, stroke: colour("line"), strokeOpacity: 1 }),
      axisX(ticks, {
        ...muted,
        text: (tick) => `${figure(tick)}×`,
        label: "time ÷ best time",
        labelAnchor: "center",
        labelArrow: false,
      }),
      axisY({
        ...muted,
        ticks: 4,
        tickFormat: (share) => `${Math.round(100 * share)}%`,
        label: "files solved",
        labelArrow: false,
      }),
      frame({ stroke: colour("line") }),
      curves,
    ],
  });
}

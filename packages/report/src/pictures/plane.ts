import { axisX, axisY, dot, frame, line, type Markish, ruleX, ruleY, text } from "@observablehq/plot";
import type { View } from "../dom.ts";
import { equals, figure, isExact, rounded } from "../text.ts";
import type { Colour } from "../theme.ts";
import type { Result, Subject } from "../types.ts";
import { between, type Corner, distance, type Point, planeOf, scaled } from "./geometry.ts";
import { colour, fitted, picture, textWidth, WIDTH } from "./picture.ts";

const MARGINS = { marginTop: 30, marginRight: 8, marginBottom: 24, marginLeft: 40 };
const FRAME_WIDTH = WIDTH - MARGINS.marginLeft - MARGINS.marginRight;
const FRAME_HEIGHT = 220;
const SHORTEST_NAMED_EDGE = 64;

/** For two columns: the cone P, the region Au ≤ 1 around it, and the witness at distance H₀ from P. */
export function planePicture({ matrix, rowNames }: Subject, result: Result): View {
  const { unit, window, region, cone, rays, witness } = planeOf(matrix, result, FRAME_WIDTH / FRAME_HEIGHT);
  const pixels = FRAME_WIDTH / (window.right - window.left);
  const place = (point: Point) => scaled(point, unit);
  const path = (points: readonly Point[], options: object) => line(points.map(place), options);
  const area = (corners: readonly Corner[], fill: Colour) =>
    path(
      corners.map(({ at }) => at),
      { fill: colour(fill), stroke: "none" },
    );
  const halo = { stroke: colour("card"), strokeWidth: 3.5 };

  /** Writes along the segment, upright, `shift` pixels to the right of the way from `from` to `to`. */
  const along = (from: Point, to: Point, words: string, shift: number, options: object) => {
    const angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
    const rotate = (-180 / Math.PI) * Math.atan(Math.tan(angle));
    const offset = { dx: shift * Math.sin(angle), dy: shift * Math.cos(angle) };
    return text([place(between(from, to))], { text: () => words, rotate, ...offset, ...options });
  };
  const edges = region.flatMap(({ at, row }, index) =>
    row === undefined ? [] : { from: at, to: region[(index + 1) % region.length].at, row },
  );
  const edgeNames = edges.map(({ from, to, row }) => {
    const length = pixels * distance(from, to);
    if (length < SHORTEST_NAMED_EDGE) return undefined;
    return along(from, to, fitted(rowNames?.[row] || `row ${row + 1}`, length), 11, { fill: colour("muted") });
  });
  const toFrame = ([x, y]: Point): Point => {
    const room = (step: number, low: number, high: number) => (step === 0 ? Infinity : (step > 0 ? high : low) / step);
    return scaled([x, y], Math.min(room(x, window.left, window.right), room(y, window.bottom, window.top)));
  };
  const witnessMarks = ({ u, nearest }: { u: Point; nearest: Point }) => {
    const words = isExact(result) ? `H₀ ${equals(result, 4)}` : `H₀ ≥ ${rounded(unit, "down", 4)}`;
    // The words move towards P, where the region is wider, as far as the segment has room.
    const slack = Math.max(0, 1 - (textWidth(words) + 40) / (pixels * distance(u, nearest)));
    const start = between(u, nearest, slack);
    const [from, to] = u[0] < nearest[0] ? [start, nearest] : [nearest, start];
    return [
      path([u, nearest], { stroke: colour("key"), strokeWidth: 2 }),
      dot([place(u)], { r: 5, fill: colour("key"), stroke: colour("card") }),
      along(from, to, words, -10, {
        fill: colour("key"),
        fontWeight: 700,
        ...halo,
      }),
    ];
  };
  // Far from 1 the ticks' labels are long, so there are fewer and those on the left stand on end.
  const long = Math.abs(Math.log10(unit)) > 2;
  const axis = {
    ticks: long ? 3 : 4,
    label: null,
    tickFormat: (tick: number) => figure(tick, 3).replace(/^-/, "−"),
    tickSize: 0,
    color: colour("muted"),
  };

  return picture("The cone P inside the region Au ≤ 1, and the witness: a point of the region far from P", {
    ...MARGINS,
    height: FRAME_HEIGHT + MARGINS.marginTop + MARGINS.marginBottom,
    x: { domain: [unit * window.left, unit * window.right] },
    y: { domain: [unit * window.bottom, unit * window.top] },
    marks: [
      axisX({ ...axis, tickPadding: 7 }),
      axisY({ ...axis, tickPadding: 5, ...(long && { tickRotate: -90, textAnchor: "middle" }) }),
      area(region, "region"),
      area(cone, "cone"),
      [ruleX, ruleY].map((rule) => rule([0], { stroke: colour("ink"), strokeOpacity: 0.12 })),
      frame({ stroke: colour("line") }),
      edges.map(({ from, to }) => path([from, to], { stroke: colour("accent"), strokeWidth: 1 })),
      rays.map((ray) => path([[0, 0], toFrame(ray)], { stroke: colour("accent"), strokeWidth: 2.5 })),
      dot([[0, 0]], { r: result.partition.rankB === 2 ? 5 : 2.5, fill: colour("accent") }),
      edgeNames,
      witness && witnessMarks(witness),
      legend(witness !== undefined),
    ],
  });
}

function legend(withWitness: boolean): Markish {
  const outlined = { symbol: "square", stroke: colour("accent"), strokeWidth: 1, r: 6.5 };
  const items = [
    { words: "P: Au ≤ 0", style: { ...outlined, fill: colour("cone") } },
    { words: "Au ≤ 1", style: { ...outlined, fill: colour("region") } },
    ...(withWitness ? [{ words: "witness", style: { r: 5, fill: colour("key") } }] : []),
  ];
  const corner = { frameAnchor: "top-left", dy: -16 } as const;
  return items.map(({ words, style }, place) => {
    const dx = items.slice(0, place).reduce((sum, item) => sum + textWidth(item.words) + 36, 6);
    return [
      dot([0], { ...corner, x: null, y: null, dx, ...style } as object),
      text([words], { ...corner, dx: dx + 12, lineAnchor: "middle" }),
    ];
  });
}

import type { ComplementaryPair, Cone, SolveOptions } from "@hoffman/core";
import { filled } from "@hoffman/linalg";
import { InteriorPoint, type Iterate } from "./interior-point.ts";
import { timer } from "./meter.ts";

const MOST_ITERATIONS = 150;
const LEAST_MU = 1e-22;
/** How much faster one of sᵢ and yᵢ must shrink than the other for the row to count as decided. */
const CLEAR_RATIO = 2;
/** The same guess is offered again only with this much more accuracy. */
const FRESH_ACCURACY = 1e-3;

/**
 * Follows the central path of system (6), which ends in a strictly complementary pair. On a slack row yᵢ shrinks with
 * μ while sᵢ settles, and the other way round on the rest (Tapia's indicator), so no threshold on size is needed.
 */
export function* complementaryPairs(
  { matrix, equalities }: Cone,
  options?: SolveOptions,
): Generator<ComplementaryPair> {
  const zeros = new Float64Array(matrix.columns);
  const start = {
    x: zeros,
    y: filled(matrix.rows, 1).fill(0, 0, equalities),
    s: filled(matrix.rows, 1).fill(0, 0, equalities),
  };
  if (equalities === matrix.rows) {
    yield { x: zeros, y: start.y, slack: new Uint8Array(matrix.rows) };
    return;
  }
  const form = { matrix, equalities, rhs: new Float64Array(matrix.rows), cost: zeros, curvature: zeros };
  const method = new InteriorPoint(form, start);
  try {
    yield* follow(method, equalities, timer(options));
  } finally {
    method.release();
  }
}

function* follow(method: InteriorPoint, equalities: number, expired: () => boolean): Generator<ComplementaryPair> {
  let offered = { slack: new Uint8Array(0) as Uint8Array, mu: Infinity };
  let latest: ComplementaryPair | undefined;
  for (let iteration = 0; iteration < MOST_ITERATIONS && method.mu > LEAST_MU && !expired(); iteration++) {
    const before = method.point;
    if (method.step() < 1e-8) break;
    const { slack, undecided } = classify(before, method.point, method.residuals.primal, equalities);
    latest = { x: method.point.x, y: method.point.y, slack };
    if (undecided > 0) continue;
    if (method.mu > FRESH_ACCURACY * offered.mu && slack.every((flag, i) => flag === offered.slack[i])) continue;
    offered = { slack, mu: method.mu };
    yield latest;
    latest = undefined;
  }
  if (latest) yield latest;
}

function classify(
  before: Iterate,
  after: Iterate,
  residual: Float64Array,
  equalities: number,
): { slack: Uint8Array; undecided: number } {
  const slack = new Uint8Array(residual.length);
  const holdsStrictly = (i: number): boolean => after.s[i] > 2 * Math.abs(residual[i]);
  if (equalities === 0 && slack.every((_, i) => holdsStrictly(i))) return { slack: slack.fill(1), undecided: 0 };
  let undecided = 0;
  for (let i = equalities; i < slack.length; i++) {
    const ratio = (after.s[i] / before.s[i]) * (before.y[i] / after.y[i]);
    slack[i] = ratio > 1 ? 1 : 0;
    if (slack[i] ? ratio < CLEAR_RATIO || !holdsStrictly(i) : ratio > 1 / CLEAR_RATIO) undecided++;
  }
  return { slack, undecided };
}

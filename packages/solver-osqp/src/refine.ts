// Left to itself, OSQP stalls on degenerate programs, because all rows share one penalty ρ. So it runs in short rounds.
// Between them the program is shifted to the last point, and each row is rescaled, which gives it a penalty of its own.
import { type Countdown, diagonal, OUT_OF_TIME } from "@hoffman/adapter-kit";
import type { Solution } from "@hoffman/core";
import { entrywiseProduct, entrywiseQuotient, filled, multiply, plusMultiple, scale } from "@hoffman/linalg";
import { type Iterate, type Osqp, runtime } from "./binding.ts";
import type { Form } from "./form.ts";
import { type Residuals, rayBetween, residualsOf } from "./residuals.ts";

const ITERATIONS_A_ROUND = 25;
const MOST_ROUNDS = 400;
const PHASE_ROUNDS = 80;
const OPTIMAL_ERROR = 1e-9;
/** Once an answer is optimal, go on only while rounds still gain, and no further than this. */
const ROUNDING_ERROR = 1e-13;
const PATIENCE = 5;

/** A row's penalty grows by this factor for each round that it ends at a bound, and shrinks by it for each other. */
const PENALTY_STEP = 3;
/** Penalties lie between σ and this multiple of σ. With no curvature, σ alone steadies OSQP's factorisation. */
const PENALTY_SPREAD = { linear: 1e11, quadratic: 1e14 };
const SIGMA = { first: 1e-6, least: 1e-18, most: 1e-2, step: 1.5 };

/** OSQP multiplies ρ by this on equalities, and takes this for infinity. */
const EQUALITY_FACTOR = 1e3;
const INFINITY = 1e30;

interface State {
  readonly iterate: Iterate;
  readonly penalties: Float64Array;
  /** The weight of OSQP's proximal term. */
  readonly sigma: number;
}

const clamp = (value: number, least: number, most: number) => Math.max(least, Math.min(value, most));

function runRound(osqp: Osqp, form: Form, { iterate: { x, y, z }, penalties, sigma }: State): State {
  const { lower, upper } = form;
  const weights = penalties.map((penalty, i) => Math.sqrt(lower[i] === upper[i] ? penalty / EQUALITY_FACTOR : penalty));
  const origin = multiply(form.matrix, x);
  const shifted = (values: Float64Array) =>
    values.map((value, i) => clamp((value - origin[i]) * weights[i], -INFINITY, INFINITY));
  const data = {
    pTransposed: diagonal(form.curvature),
    q: plusMultiple(form.cost, 1, entrywiseProduct(form.curvature, x)),
    aTransposed: scale(form.transposed, undefined, weights),
    lower: shifted(lower),
    upper: shifted(upper),
  };
  const start = { x: filled(x.length, 0), y: entrywiseQuotient(y, weights), z: shifted(z) };
  const end = osqp.iterate(data, start, sigma, ITERATIONS_A_ROUND);
  const boundReached = (i: number) =>
    end.z[i] <= data.lower[i] ? lower[i] : end.z[i] >= data.upper[i] ? upper[i] : undefined;
  return {
    iterate: {
      x: plusMultiple(x, 1, end.x),
      y: entrywiseProduct(end.y, weights),
      z: end.z.map((value, i) => boundReached(i) ?? origin[i] + value / weights[i]),
    },
    penalties: penalties.map((penalty, i) =>
      boundReached(i) === undefined ? penalty / PENALTY_STEP : penalty * PENALTY_STEP,
    ),
    sigma,
  };
}

/** Larger penalties favour feasibility and smaller ones optimality, so σ follows whichever is behind. */
function rebalanced(
  { iterate, penalties, sigma: previous }: State,
  { primal, dual, gap }: Residuals,
  round: number,
  spread: number,
): State {
  // On a long way to a distant optimum only the gap shows that the steps are too short, but heeding it always is unstable.
  const optimality = Math.floor(round / PHASE_ROUNDS) % 2 === 1 ? Math.max(dual, gap) : dual;
  const ratio = primal === optimality ? 1 : Math.sqrt(primal / optimality);
  const sigma = clamp(previous * clamp(ratio, 1 / SIGMA.step, SIGMA.step), SIGMA.least, SIGMA.most);
  return { iterate, sigma, penalties: penalties.map((penalty) => clamp(penalty, sigma, sigma * spread)) };
}

export async function refine(form: Form, secondsLeft: Countdown): Promise<Solution> {
  const { rows, columns } = form.matrix;
  const spread = form.curvature.every(Boolean) ? PENALTY_SPREAD.quadratic : PENALTY_SPREAD.linear;
  const origin = { x: filled(columns, 0), y: filled(rows, 0), z: filled(rows, 0) };
  let state: State = { iterate: origin, penalties: filled(rows, 0.1), sigma: SIGMA.first };
  let best: { iterate: Iterate; error: number; round: number } | undefined;
  let stop: Solution = { status: "stopped", message: "maximum iterations reached" };
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const next = await runtime.run<State | Solution>(
      (osqp) => (secondsLeft() > 0 ? runRound(osqp, form, state) : OUT_OF_TIME),
      (failure) => failure,
    );
    if ("status" in next) {
      stop = next;
      break;
    }
    const residuals = residualsOf(form, next.iterate);
    if (residuals.error < (best?.error ?? Infinity)) best = { iterate: next.iterate, error: residuals.error, round };
    if (best && best.error <= OPTIMAL_ERROR) {
      if (best.error <= ROUNDING_ERROR || round - best.round >= PATIENCE) break;
    } else {
      const ray = rayBetween(form, state.iterate, next.iterate);
      if (ray) return { status: ray, message: ray === "infeasible" ? "primal infeasible" : "dual infeasible" };
    }
    state = rebalanced(next, residuals, round, spread);
  }
  if (!best) return stop;
  const point = form.restore(best.iterate);
  if (best.error <= OPTIMAL_ERROR) return { status: "optimal", message: "solved", ...point };
  return { status: "stopped", message: `${stop.message}, with a residual of ${best.error.toExponential(0)}`, ...point };
}

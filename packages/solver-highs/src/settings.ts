import type { OptionValue } from "highs";

export type Settings = Readonly<Record<string, OptionValue>>;

const TOLERANCE = 1e-9;

/**
 * The QP method keeps a dense factor as wide as its null space, and holds six times that while it grows. This is the
 * widest that fits in the binary's 2 GB.
 */
export const LARGEST_NULL_SPACE = 6000;

export const SETTINGS: Settings = {
  output_flag: false,
  qp_nullspace_limit: LARGEST_NULL_SPACE,
  // The widest range of coefficients that HiGHS will keep.
  small_matrix_value: 1e-12,
  large_matrix_value: 1e300,
  infinite_bound: 1e300,
  infinite_cost: 1e300,
  ...tolerances(TOLERANCE),
};

const DUAL_SIMPLEX = 1;

/** Strategy 0 takes the primal method where the basis is still feasible, as it is after a change of cost. */
export const LP_WARM: Settings = { presolve: "off", solver: "simplex", simplex_strategy: 0 };

/** Presolve can be wrong, so only an optimum is believed while it is on. */
export const LP_ATTEMPTS: readonly Settings[] = [
  { presolve: "on", solver: "simplex", simplex_strategy: DUAL_SIMPLEX },
  { presolve: "off", solver: "simplex", simplex_strategy: DUAL_SIMPLEX },
  { presolve: "off", solver: "ipm" },
];
export const LP_WARM_ATTEMPTS: readonly Settings[] = [LP_WARM, ...LP_ATTEMPTS.slice(1)];

export const QP_EXACT: Settings = { ...tolerances(TOLERANCE), presolve: "off", qp_regularization_value: 0 };
/** The QP method withholds a point that misses its absolute tolerances, as a large one must. Core can polish it. */
export const QP_RELAXED: readonly Settings[] = [1e-6, 1e-2].map((tolerance) => ({
  qp_regularization_value: 1e-7,
  ...tolerances(tolerance),
}));

function tolerances(tolerance: number): Settings {
  return { primal_feasibility_tolerance: tolerance, dual_feasibility_tolerance: tolerance };
}

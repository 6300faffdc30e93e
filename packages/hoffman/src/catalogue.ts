import type { Ports } from "@hoffman/core";

export interface BackendInfo {
  readonly name: string;
  /** The solver that serves each port. */
  readonly ports: Record<keyof Ports, string>;
  /** The solver's name and version. */
  readonly solver: string;
  /** The solver's licence, and any copyleft licence of other code in its binary, as an SPDX expression. */
  readonly licence: string;
  /** What a browser fetches for the solver on first use, gzipped. */
  readonly downloadKilobytes: number;
  readonly environments: readonly string[];
  readonly goodAt: string;
  readonly badAt: string;
}

const environments = ["Node", "browser", "worker"];
const builtIn = { lp: "builtin", qp: "builtin", convex: "builtin", svd: "simd" };
const around = (ports: Partial<BackendInfo["ports"]>) => ({ ...builtIn, svd: "ml-matrix", ...ports });

/** docs/backends.md has the measurements behind these words. */
export const backends: readonly BackendInfo[] = [
  {
    name: "auto",
    ports: builtIn,
    solver: "built-in, with fallbacks",
    licence: "MIT",
    downloadKilobytes: 0,
    environments,
    goodAt: "Everyday use. It starts with the built-in solvers and loads another only when a check fails.",
    badAt: "Cross-checking, since the solver of a step can change from matrix to matrix.",
  },
  {
    name: "builtin",
    ports: builtIn,
    solver: "built-in",
    licence: "MIT",
    downloadKilobytes: 0,
    environments,
    goodAt: "Speed and size, dense or sparse. It is made for these programs and needs no full SVD.",
    badAt: "Independence: it shares its linear algebra with the checks.",
  },
  {
    name: "highs",
    ports: around({ lp: "highs", qp: "highs" }),
    solver: "HiGHS 1.15",
    licence: "MIT",
    downloadKilobytes: 1259,
    environments,
    goodAt: "Sparse LP models, and series of LPs, which it warm-starts.",
    badAt: "Dense degenerate QPs, on which it can cycle. It is the largest download.",
  },
  {
    name: "glpk",
    ports: around({ lp: "glpk" }),
    solver: "GLPK 5.0",
    licence: "GPL-3.0",
    downloadKilobytes: 151,
    environments,
    goodAt: "A second opinion on the partition, from another simplex method.",
    badAt: "Dense matrices and series of LPs. It has no QP solver, and needs npm install glpk.js.",
  },
  {
    name: "osqp",
    ports: around({ lp: "osqp", qp: "osqp" }),
    solver: "OSQP 0.6",
    licence: "Apache-2.0 AND MPL-2.0 AND LGPL-3.0-or-later",
    downloadKilobytes: 242,
    environments,
    goodAt: "Least-norm QPs, and a second opinion from a first-order method.",
    badAt: "Thin cones and series of LPs, which take it many rounds of refinement.",
  },
  {
    name: "clarabel",
    ports: around({ lp: "clarabel", qp: "clarabel", convex: "clarabel" }),
    solver: "Clarabel 0.9",
    licence: "Apache-2.0",
    downloadKilobytes: 126,
    environments,
    goodAt: "Checking the analytic centre, which no other outside solver here computes. It is the smallest download.",
    badAt: "Degenerate partitions and centres, where it stalls and has to try again.",
  },
];

import type { Backend, Ports } from "@hoffman/core";

export const PORTS = ["lp", "qp", "convex", "svd"] as const satisfies readonly (keyof Ports)[];

export const PROVIDER_NAMES = ["builtin", "highs", "glpk", "osqp", "clarabel", "simd", "ml-matrix"] as const;

/** Where solvers come from. Only the last kind cannot be sent to a worker. */
export type Source = (typeof PROVIDER_NAMES)[number] | { readonly url: string } | { readonly object: Backend };

/** What is left out is chosen by `auto`. */
export type Selection = { [Key in "backend" | keyof Ports]?: Source };

import type { Backend, Ports } from "@hoffman/core";
import { solveCentre } from "./centre.ts";
import { complementaryPairs } from "./complementary-pairs.ts";
import { solveProgram } from "./program.ts";

export const builtin: Backend & Pick<Ports, "lp" | "qp" | "convex"> = {
  name: "builtin",
  lp: {
    name: "builtin",
    solve: (program, options) =>
      solveProgram({ ...program, curvature: new Float64Array(program.cost.length) }, options),
    complementaryPairs,
  },
  qp: { name: "builtin", solve: solveProgram },
  convex: { name: "builtin", solve: solveCentre },
};

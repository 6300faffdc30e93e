import { add, type Block, norm, ones, pickRows, shaped, zeros } from "./block.ts";
import { type Cone, corrections, shiftLength } from "./cone.ts";
import { enumerate, type Polyhedron } from "./enumeration.ts";
import type { UpperProof } from "./format.ts";
import { rangeBound } from "./ranges.ts";
import { largest, Ratio } from "./ratio.ts";
import { Rejection } from "./rejection.ts";
import { simplexBound } from "./simplex.ts";

/** An upper bound on H₀(A). Each method also proves that the rows of B hold with equality on P. */
export function upperBound(cone: Cone, proof: UpperProof<Block>): Ratio {
  switch (proof.method) {
    case "shift":
      if (cone.frame.rank > 0) throw new Rejection("upper", "a shift alone proves a bound only when A_B is zero");
      return shiftLength(cone, proof.shift, ones(1, cone.N.length), Ratio.ZERO);
    case "simplex":
      return simplexBound(cone, proof);
    case "ranges":
      return rangeBound(cone, proof);
    case "vertices":
      return vertexBound(cone, enumerate(cone.A), proof.shifts);
  }
}

/** The distance to P is largest at a vertex, and minus the shift of each vertex is near a point of P. */
export function vertexBound(cone: Cone, { vertices, directions }: Polyhedron, written: Block): Ratio {
  for (const zeroRows of directions.map((rows) => new Set(rows))) {
    const loose = cone.B.find((i) => !zeroRows.has(i));
    if (loose !== undefined) throw new Rejection("partition", `row ${loose + 1} is not in B`, [loose]);
  }
  const shifts = shaped(written, vertices.length, cone.A.columns, "proof.upper.shifts");
  const moves = corrections(cone, shifts, zeros(1, cone.N.length), Ratio.ZERO);
  return largest(vertices.map((vertex, t) => norm(add(vertex, pickRows(shifts, [t]))).plus(moves[t])));
}

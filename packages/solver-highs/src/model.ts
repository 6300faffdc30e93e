import { type Countdown, diagonal, OUT_OF_TIME } from "@hoffman/adapter-kit";
import type { LinearProgram, QuadraticProgram, Solution, Status } from "@hoffman/core";
import type { HessianInput, Highs, Model, OptionValue } from "highs";
import {
  LARGEST_NULL_SPACE,
  LP_ATTEMPTS,
  LP_WARM,
  LP_WARM_ATTEMPTS,
  QP_EXACT,
  QP_RELAXED,
  SETTINGS,
  type Settings,
} from "./settings.ts";
import { workOf } from "./work.ts";

/** HiGHS's model statuses by code, less the ones that cannot arise here. */
const STATUSES: Readonly<Record<number, readonly [Status, string]>> = {
  2: ["failed", "Model error"],
  3: ["failed", "Presolve error"],
  4: ["failed", "Solve error"],
  5: ["failed", "Postsolve error"],
  7: ["optimal", "Optimal"],
  8: ["infeasible", "Infeasible"],
  9: ["failed", "Primal infeasible or unbounded"],
  10: ["unbounded", "Unbounded"],
  13: ["stopped", "Time limit reached"],
  14: ["stopped", "Iteration limit reached"],
  15: ["stopped", "Unknown"],
};

const BEYOND_LIMIT = `and HiGHS has memory for a qp_nullspace_limit of ${LARGEST_NULL_SPACE}. Choose another QP solver.`;

/** What one solve may take, and the work that its runs have taken. */
interface Account {
  readonly secondsLeft: Countdown;
  readonly workLimit: number;
  work: number;
}

/** A program in the memory of one HiGHS instance. An LP keeps its basis from one solve to the next. */
export class PersistentModel {
  private readonly model: Model;
  private readonly isCurved: boolean;
  /** The vectors and settings that HiGHS has now, since passing them costs as much as a short solve. */
  private readonly held: Pick<LinearProgram, "cost" | "rowLower" | "rowUpper">;
  private readonly settings = new Map<string, OptionValue>();
  private hasBasis = false;

  constructor(
    readonly highs: Highs,
    private readonly program: QuadraticProgram,
  ) {
    const { rows: numRows, columns: numCols, rowStarts: starts, columnIndices: indices, values } = program.matrix;
    this.held = { cost: program.cost.slice(), rowLower: program.rowLower.slice(), rowUpper: program.rowUpper.slice() };
    this.isCurved = program.curvature.some(Boolean);
    this.model = highs.createModel();
    // Settings come first, because small coefficients are dropped as the model is passed.
    this.set(SETTINGS);
    this.model.passModel({
      numRows,
      numCols,
      colCost: program.cost,
      colLower: program.columnLower,
      colUpper: program.columnUpper,
      rowLower: program.rowLower,
      rowUpper: program.rowUpper,
      matrix: { format: "csr", numRows, numCols, starts, indices, values },
    });
    if (this.isCurved) this.model.passHessian(diagonalHessian(program.curvature));
  }

  /** `program` differs from the first only in its cost and its rows' sides. */
  solve(program: LinearProgram, secondsLeft: Countdown, workLimit = Infinity): Solution {
    const account = { secondsLeft, workLimit, work: 0 };
    this.update(program);
    const solution = this.isCurved ? this.solveQuadratic(account) : this.solveLinear(account);
    return account.work > 0 ? { ...solution, work: account.work } : solution;
  }

  dispose(): void {
    this.model.dispose();
  }

  private update({ cost, rowLower, rowUpper }: LinearProgram): void {
    const { model, held } = this;
    const columns = changedPlaces([cost], [held.cost]);
    const rows = changedPlaces([rowLower, rowUpper], [held.rowLower, held.rowUpper]);
    const at = (indices: number[], vector: Float64Array): number[] => indices.map((k) => vector[k]);
    if (columns.length > 0) model.changeColsCost({ kind: "set", indices: columns }, at(columns, cost));
    if (rows.length > 0) model.changeRowsBounds({ kind: "set", indices: rows }, at(rows, rowLower), at(rows, rowUpper));
    held.cost.set(cost);
    held.rowLower.set(rowLower);
    held.rowUpper.set(rowUpper);
  }

  /** A warm start can fail where a cold one does not, so only its optimum is believed. */
  private solveLinear(account: Account): Solution {
    let best = OUT_OF_TIME;
    for (const settings of this.hasBasis ? LP_WARM_ATTEMPTS : LP_ATTEMPTS) {
      if (settings !== LP_WARM) this.model.clearSolver();
      const solution = this.run(settings, account);
      this.hasBasis = solution.x !== undefined;
      if (solution.status === "optimal") return solution;
      if (hasNoOptimum(solution) && settings !== LP_WARM && settings.presolve === "off") return solution;
      if (solution.x || !best.x) best = solution;
      if (isSpent(account)) return { ...best, status: "stopped" };
    }
    return best;
  }

  /**
   * HiGHS's own hot start for QPs can take a point for optimal when it is not, so each solve is afresh. Any point ends
   * the attempts: the method cycles at a degenerate optimum, and would only do so again.
   */
  private solveQuadratic(account: Account): Solution {
    const [least, most] = nullSpaceRange(this.program);
    if (least > LARGEST_NULL_SPACE) {
      return { status: "failed", message: `the QP's null space has at least ${least} dimensions, ${BEYOND_LIMIT}` };
    }
    this.model.clearSolver();
    const exact = this.run(QP_EXACT, account);
    const cannotBe = exact.status === "unbounded" && this.program.curvature.every(Boolean);
    if (exact.x || (hasNoOptimum(exact) && !cannotBe)) return exact;
    for (const settings of QP_RELAXED) {
      if (isSpent(account)) break;
      this.model.clearSolver();
      const relaxed = this.run(settings, account);
      if (relaxed.x) return { ...relaxed, status: "stopped", message: `${relaxed.message}, with relaxed settings` };
    }
    if (exact.status === "failed" && most > LARGEST_NULL_SPACE) {
      return {
        ...exact,
        message: `${exact.message}: the QP's null space may have ${most} dimensions, ${BEYOND_LIMIT}`,
      };
    }
    return cannotBe ? { ...exact, status: "failed" } : exact;
  }

  private run(settings: Settings, account: Account): Solution {
    const { model, isCurved } = this;
    const { matrix } = this.program;
    const seconds = account.secondsLeft();
    if (seconds === 0) return OUT_OF_TIME;
    const work = workOf(matrix, isCurved ? "qp" : settings === LP_WARM ? "warm" : "cold");
    const affordable = Math.max(0, Math.ceil((account.workLimit - account.work - work.call) / work.iteration));
    // Every method can cycle, and the QP method then ignores its time limit.
    const size = matrix.rows + matrix.columns;
    this.set(settings);
    this.set({
      simplex_iteration_limit: Math.min(10_000 + 100 * size, isCurved ? Infinity : affordable),
      qp_iteration_limit: Math.min(500 + 4 * size, isCurved ? affordable : Infinity),
      ipm_iteration_limit: 1000,
      time_limit: Math.min(seconds, 1e9),
    });
    model.zeroAllClocks();
    model.raw.run();
    const info = (name: string): number => Math.max(0, Number(model.raw.getInfoValue(name).value ?? 0));
    let iterations = info(isCurved ? "qp_iteration_count" : "simplex_iteration_count");
    if (settings.solver === "ipm") iterations += size;
    account.work += work.call + iterations * work.iteration;

    const code = model.getModelStatus();
    const [status, message] = STATUSES[code] ?? ["failed", `Model status ${code}`];
    const endedEarly = status === "stopped" || (status === "unbounded" && !isCurved);
    const hasPoint = status === "optimal" || (endedEarly && info("primal_solution_status") > 0);
    const point = hasPoint ? model.raw.getSolution().value : undefined;
    return point ? { status, message, x: point.colValue, rowDuals: point.rowDual } : { status, message };
  }

  private set(settings: Settings): void {
    for (const [name, value] of Object.entries(settings)) {
      if (this.settings.get(name) !== value) this.model.options.set(name, value);
      this.settings.set(name, value);
    }
  }
}

/** The dimension of the active constraints' null space stays in this range. Each active row takes away at most one. */
function nullSpaceRange({ matrix, columnLower, columnUpper }: LinearProgram): [least: number, most: number] {
  const free = columnLower.filter((lower, j) => lower === -Infinity && columnUpper[j] === Infinity).length;
  return [free - matrix.rows, matrix.columns];
}

function diagonalHessian(curvature: Float64Array): HessianInput {
  const { rows: dimension, rowStarts: starts, columnIndices: indices, values } = diagonal(curvature);
  return { format: "triangular", dimension, starts, indices, values };
}

function changedPlaces(vectors: Float64Array[], before: Float64Array[]): number[] {
  const places: number[] = [];
  for (let k = 0; k < vectors[0].length; k++)
    if (vectors.some((vector, v) => vector[k] !== before[v][k])) places.push(k);
  return places;
}

function hasNoOptimum({ status }: Solution): boolean {
  return status === "infeasible" || status === "unbounded";
}

function isSpent({ work, workLimit, secondsLeft }: Account): boolean {
  return work >= workLimit || secondsLeft() === 0;
}

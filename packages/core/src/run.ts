import { maxAbs, multiply, multiplyMagnitudes } from "@hoffman/linalg";
import { HoffmanError } from "./errors.ts";
import type { PartitionOptions } from "./options.ts";
import type { LinearProgram, Ports, Solution, SolveOptions } from "./ports.ts";
import type { Progress, Step } from "./result.ts";

/** A solver's answer failed a check. `step` is set when the fault lies with the matrix, not with the solver. */
export class Rejection extends Error {
  constructor(
    message: string,
    readonly rows: readonly number[] = [],
    readonly step?: "rank",
  ) {
    super(message);
  }
}

/** The point in a solver's answer, if it is one. */
export function pointOf({ x, status, message }: Solution, length: number): Float64Array {
  if (!x) throw new Rejection(`it returned no point (${status}: ${message})`);
  if (!isVector(x, length)) throw new Rejection(`it returned something other than ${length} finite numbers`);
  return Float64Array.from(x);
}

/** How far a point may break its constraints, as a share of their terms, before it is a fault and not a tolerance. */
const GROSS_VIOLATION = 0.05;

/** The point in an answer to a program. One that is called optimal must be roughly feasible. */
export function pointFor({ matrix, rowLower, rowUpper }: LinearProgram, solution: Solution): Float64Array {
  const x = pointOf(solution, matrix.columns);
  if (solution.status !== "optimal") return x;
  const allowed = GROSS_VIOLATION * maxAbs(multiplyMagnitudes(matrix, x)) + 1e-6;
  const broken = multiply(matrix, x).filter(
    (value, i) => value < rowLower[i] - allowed || value > rowUpper[i] + allowed,
  );
  if (broken.length > 0)
    throw new Rejection(`it called a point optimal that breaks ${broken.length} of ${matrix.rows} constraints`);
  return x;
}

export function isVector(vector: Float64Array | undefined, length: number): vector is Float64Array {
  return vector?.length === length && vector.every(Number.isFinite);
}

const MOST_ROWS_NAMED = 8;

/** One computation's solvers, clock and record. */
export class Run {
  readonly steps: Step[] = [];
  readonly warnings: string[] = [];
  private readonly started = performance.now();

  constructor(readonly options: PartitionOptions) {}

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  get expired(): boolean {
    return this.seconds >= (this.options.timeLimit ?? Infinity);
  }

  /** What to pass to a solver now. Throws once the run is aborted or out of time. */
  limits(): SolveOptions {
    const { signal, timeLimit } = this.options;
    if (signal?.aborted) throw new HoffmanError("aborted", "the computation was aborted");
    if (this.expired) throw new HoffmanError("time-limit", `no answer within the time limit of ${timeLimit} s`);
    return timeLimit === undefined ? {} : { timeLimit: timeLimit - this.seconds };
  }

  report(progress: Progress): void {
    this.options.onProgress?.(progress);
  }

  warn(message: string): void {
    if (!this.warnings.includes(message)) this.warnings.push(message);
  }

  /** "rows 1, 2 and 5", or their names. */
  nameRows(rows: readonly number[]): string {
    const names = rows.slice(0, MOST_ROWS_NAMED).map((row) => this.options.rowNames?.[row] ?? String(row + 1));
    if (rows.length > names.length) names.push(`${rows.length - names.length} more`);
    return names.length === 1 ? `row ${names[0]}` : `rows ${names.slice(0, -1).join(", ")} and ${names.at(-1)}`;
  }

  /** Gives each of the port's solvers to `work` in turn, until it returns without throwing. */
  async step<Port extends keyof Ports, Value>(
    step: string,
    port: Port,
    work: (solver: Ports[Port]) => Promise<Value>,
  ): Promise<Value> {
    const started = this.seconds;
    const failures: { solver: string; error: Rejection }[] = [];
    this.report({ step });
    for (const solver of this.options.solvers[port]) {
      this.limits();
      try {
        const value = await work(solver);
        this.steps.push({ step, solver: solver.name, seconds: this.seconds - started });
        for (const failure of failures) {
          this.warn(`${step}: ${solver.name} took over from ${failure.solver}: ${failure.error.message}`);
        }
        return value;
      } catch (error) {
        failures.push({ solver: solver.name, error: asRejection(error, step) });
      }
    }
    this.limits();
    if (failures.length === 0) throw new HoffmanError("usage", `there is no solver for the ${port} port`);
    const aboutMatrix = failures.find(({ error }) => error.step)?.error;
    if (aboutMatrix)
      throw new HoffmanError("inconclusive", aboutMatrix.message, { step: aboutMatrix.step, rows: aboutMatrix.rows });
    const reasons = failures.map(({ solver, error }) => `${solver}: ${error.message}`).join("; ");
    const { solver, error } = failures[failures.length - 1];
    throw new HoffmanError("inconclusive", `no answer passed the checks at step ${step}. ${reasons}`, {
      step,
      solver,
      rows: error.rows,
    });
  }
}

/** Whatever a solver throws only rules out that solver, unless no other could do better. */
function asRejection(error: unknown, step: string): Rejection {
  if (error instanceof Rejection) return error;
  // By name, since each package carries its own copy of these classes.
  const { name, message } = error instanceof Error ? error : new Error(String(error));
  if (name === "TooLargeError") throw new HoffmanError("too-large", message, { step });
  if (name === "HoffmanError" && (error as HoffmanError).code !== "inconclusive") throw error;
  return new Rejection(message);
}

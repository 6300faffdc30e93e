// Why a system has no solution, in its author's terms.
import { dehomogenised, type ModelFindings } from "@hoffman/core";
import type { Failure } from "@hoffman/crosscheck";
import { type PartitionOptions, partition } from "@hoffman/hoffman";
import { toFailure } from "@hoffman/hoffman/internal";
import type { Input } from "./input.ts";
import { interrupt } from "./interrupt.ts";
import type { Comparison } from "./text/comparison.ts";
import { type Conflict, type Diagnosis, infeasibleText } from "./text/infeasible.ts";

export type Limits = Pick<PartitionOptions, "timeLimit" | "jobs">;

/** Rewords a failure that comes of infeasibility, and leaves any other as it is. */
export async function explained(input: Input, failure: Failure, limits: Limits): Promise<Failure> {
  const found = failure.error.infeasible;
  if (!found) return failure;
  const diagnosis = await diagnose(input, found, limits);
  const { rows } = diagnosis.infeasible;
  const refusal = input.homogenised ? [`There is no bound for the model's cone either: ${failure.error.message}`] : [];
  const message = [...infeasibleText(input, diagnosis), ...refusal, ...input.warnings].join("\n");
  return { error: { ...failure.error, message, rows, infeasible: { ...found, rows } } };
}

/** The result for a model's cone, with the diagnosis if the model has no solution. */
export async function diagnosed<Result extends ModelFindings>(
  input: Input,
  result: Result,
  limits: Limits,
): Promise<{ result: Result; diagnosis?: Diagnosis }> {
  if (!result.infeasible) return { result };
  const diagnosis = await diagnose(input, result.infeasible, limits);
  return { result: { ...result, infeasible: diagnosis.infeasible }, diagnosis };
}

/** A comparison is about a model's cone alone, so the model is looked at where the backends leave it in doubt. */
export async function diagnoseCompared(
  input: Input,
  { results }: Comparison,
  limits: Limits,
): Promise<Diagnosis | undefined> {
  const { matrix, homogenised, rowNames } = input;
  if (!homogenised) return undefined;
  const outcomes = Object.values(results);
  const partitions = outcomes.flatMap((outcome) => ("error" in outcome ? [] : [outcome.partition.B]));
  const infeasibleOnes = partitions.filter((B) => B.at(-1) === matrix.rows - 1);
  const isUnclear = outcomes.some((outcome) => "error" in outcome && outcome.error.code === "inconclusive");
  if (partitions.length > 0 ? infeasibleOnes.length === 0 : !isUnclear) return undefined;
  const { timeLimit, jobs } = limits;
  const options = { homogenised, rowNames, fixedVariables: false, timeLimit, jobs, interrupt };
  const isAgreed = partitions.length > 0 && infeasibleOnes.length === partitions.length;
  const infeasible = await partition(matrix, options).then(
    (result) => result.infeasible,
    () => (isAgreed ? { violation: null, rows: partitions[0].slice(0, -1) } : undefined),
  );
  return infeasible && diagnose(input, infeasible, limits);
}

/** An LP with no optimal pair is unbounded if it is feasible. A conflict among dual rows does not show that it is. */
async function diagnose(input: Input, infeasible: Conflict, { timeLimit, jobs }: Limits): Promise<Diagnosis> {
  const { equalityRows, homogenised, rowKinds } = input;
  if (!rowKinds) return { cause: equalityRows ? "model" : "system", infeasible };
  if (infeasible.rows.every((row) => rowKinds[row] === "primal")) return { cause: "infeasibleLp", infeasible };
  const { matrix, rhs } = homogenised ? dehomogenised(input.matrix) : input;
  // The other rows stay, with no finite side, so that the rows keep their numbers and the entries their reading.
  const primalSides = rhs?.map((side, row) => (rowKinds[row] === "primal" ? side : Infinity));
  try {
    await partition(matrix, { rhs: primalSides, fixedVariables: false, timeLimit, jobs, interrupt });
    return { cause: "unboundedLp", infeasible };
  } catch (error) {
    const primal = toFailure(error).error.infeasible;
    if (!primal) return { cause: "unsettledLp", infeasible };
    return { cause: "infeasibleLp", infeasible: { ...infeasible, rows: primal.rows } };
  }
}

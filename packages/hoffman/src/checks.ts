import { dehomogenised, HoffmanError, type SparseMatrix } from "@hoffman/core";
import { normsOf } from "@hoffman/core/internal";
import type { AnyOptions } from "./options.ts";

type Checked = Omit<AnyOptions, "onProgress">;

export const CONSTANTS = ["homogeneous", "local", "global"] as const;

/** The default comes first. */
export const NORMS = { distance: ["2", "inf", "1"], residual: ["inf", "2", "1"] } as const;

function demand(name: string, value: unknown, holds: boolean, expected: string): void {
  if (value !== undefined && !holds) throw new HoffmanError("usage", `${name} must be ${expected}, not ${value}.`);
}

/** Callers in JavaScript have no compiler to do this. */
export function checkOptions(options: Checked, rows: number): void {
  const { effort, partitionLp, timeLimit, jobs, rowNames } = options;
  demand("effort", effort, ["paper", "quick", "tight"].includes(effort ?? ""), "paper, quick or tight");
  demand("partitionLp", partitionLp, partitionLp === "compact" || partitionLp === "paper", "compact or paper");
  demand("timeLimit", timeLimit, typeof timeLimit === "number" && timeLimit > 0, "a positive number of seconds");
  demand("jobs", jobs, Number.isInteger(jobs) && Number(jobs) >= 0, "a whole number, 0 or more");
  demand("The number of rowNames", rowNames?.length, rowNames?.length === rows, `${rows}, one for each row`);
  checkConstant(options);
  normsOf(options);
  const beyond = effort === "paper" && beyondAlgorithm1(options);
  if (beyond) {
    const scope = 'which bounds only H₀(A), with distance "2" and residual "inf"';
    throw new HoffmanError("usage", `Effort paper is Algorithm 1, ${scope}. For ${beyond}, use effort quick or tight.`);
  }
}

export function checkModelOptions(options: Checked, matrix: SparseMatrix): void {
  const { homogenised, fixedVariables, explain, columnNames, constant, rhs } = options;
  const { columns } = matrix;
  const amount = columnNames?.length;
  demand("The number of columnNames", amount, amount === columns, `${columns}, one for each column`);
  if (constant === "global" && (homogenised || fixedVariables || explain !== undefined)) {
    const message = "The global constant is for every b, so it takes no homogenised, fixedVariables or explain.";
    throw new HoffmanError("usage", message);
  }
  if (!homogenised) return;
  if (rhs !== undefined) throw new HoffmanError("usage", "A homogenised matrix holds its own b. Leave out rhs.");
  dehomogenised(matrix);
}

function checkConstant({ constant, rhs }: Checked): void {
  const isKnown = CONSTANTS.some((known) => known === constant);
  demand("constant", constant, isKnown, "homogeneous, local or global");
  if (rhs === undefined && constant === "local") {
    throw new HoffmanError(
      "usage",
      "The local constant needs a right-hand side. Give b as rhs, one entry for each row.",
    );
  }
  if (rhs !== undefined && constant !== undefined && constant !== "local") {
    const remedy = 'Leave out rhs, or give constant: "local".';
    throw new HoffmanError("usage", `The ${constant} constant has no right-hand side. ${remedy}`);
  }
}

/** What effort `paper` cannot bound among the things that are asked for, if there is any. */
export function beyondAlgorithm1(
  asked: Pick<Checked, "constant" | "distance" | "residual"> & { readonly rhs?: unknown },
): string | undefined {
  if (asked.constant === "global") return "H(A)";
  if (asked.constant === "local" || asked.rhs !== undefined) return "H(A, b)";
  const { distance, residual } = normsOf(asked);
  return distance === NORMS.distance[0] && residual === NORMS.residual[0] ? undefined : "other norms";
}

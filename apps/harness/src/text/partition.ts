import type { Explanation, FixedVariable, PartitionResult } from "@hoffman/hoffman";
import { explanationText, fixedValue, hiddenEqualities } from "@hoffman/report/model-text";
import { count, harmless } from "@hoffman/report/text";
import type { Input } from "../input.ts";
import { MOST_LISTED, rowList, table, wrapList } from "./layout.ts";
import { facts, howItWasFound, whatWasRead } from "./result.ts";
import { inequalities } from "./subject.ts";

export function partitionText(input: Input, result: PartitionResult, verbose?: boolean): string[] {
  const { explanation } = result;
  const findings = explanation ? explanationLines(input, explanation) : partitionLines(input, result);
  return [...findings, "", ...facts([...whatWasRead(input), ...howItWasFound(result, verbose)])];
}

function partitionLines(input: Input, result: PartitionResult): string[] {
  const { partition, infeasible, fixedVariables } = result;
  const { B, N, rankB } = partition;
  const hidden = infeasible ? undefined : hiddenEqualities(input, result);
  const list = (rows: readonly number[]) => wrapList(rowList(rows, input.rowNames), "  ");
  const declared = hidden ? ` (${B.length - hidden.length} from declared equalities)` : "";
  // A model has hundreds of declared equalities, which would bury the hidden ones.
  const isModel = input.equalityRows !== undefined;
  const fixed = fixedVariables ? fixedLines(fixedVariables) : [];
  return [
    ...(hidden ? [`Hidden equalities: ${hidden.length || "none"}`, ...list(hidden), "", ...fixed, ""] : []),
    `B: ${count(B.length, "row")} of rank ${rankB}, with equality wherever ${inequalities(input)}${declared}`,
    ...(isModel ? [] : list(B)),
    `N: ${count(N.length, "row")}, strict somewhere`,
    ...(isModel ? [] : [...list(N), ...fixed]),
  ];
}

/** Most are at 0, like a network's blocked reactions, and for those the name is enough. */
function fixedLines(fixed: readonly FixedVariable[]): string[] {
  const zeros = fixed.filter(({ value }) => value === 0).map(({ name }) => name);
  const others = fixed.filter(({ value }) => value !== 0).map(({ name, value }) => `${name} = ${fixedValue(value)}`);
  return [
    `Fixed variables: ${fixed.length || "none"}`,
    ...wrapList(others, "  "),
    ...(zeros.length > 0 ? [`  ${zeros.length} at 0:`, ...wrapList(zeros, "    ")] : []),
  ];
}

/** A sum needs all its rows, but a point's first variables are those of the row. */
function explanationLines(input: Input, explanation: Explanation): string[] {
  const { claim, reason, headings, cells } = explanationText(input, explanation);
  const shown = explanation.part === "B" ? cells : cells.slice(0, MOST_LISTED);
  const lines = table([headings, ...shown.map((line) => line.map(harmless))]);
  if (shown.length < cells.length) lines.push("… (--json has them all)");
  return [claim, reason, ...lines.map((line) => `  ${line}`)];
}

import { element, type View } from "../dom.ts";
import { CONE_OF_INFEASIBLE, looksRounded, ROUNDING_HINT, writtenOut } from "../model-text.ts";
import { count, figure, rowName } from "../text.ts";
import type { Conflict, Subject } from "../types.ts";
import { quiet, table } from "./parts.ts";

const MOST_ROWS = 100;

/** Stands in place of the answer for a system that has no solution, or before the answer for its cone. */
export function conflictView(subject: Subject, { rows, violation }: Conflict, isAlone = false): View {
  const { homogenised, rowKinds, rowNames, warnings } = subject;
  const listed = rows.slice(0, MOST_ROWS).map((row) => [rowName(row, rowNames), writtenOut(subject, row)]);
  const lack = rowKinds ? "No optimal pair" : homogenised ? "The model has no solution" : "No solution";
  return element("section.card", [
    element("p.headline", homogenised ? lack : `${lack}, so no constant`),
    element("p", [
      cause(subject, rows),
      rows.length > 1 ? `These ${rows.length} rows cannot hold together.` : "This row cannot hold.",
    ]),
    table("The conflicting rows", ["row", "inequality"], listed, "wrapping"),
    rows.length > MOST_ROWS && quiet(`The table leaves out ${count(rows.length - MOST_ROWS, "more row")}.`),
    violation !== null &&
      quiet(`Every point violates some row of the system by about ${figure(violation, 3)} or more.`),
    looksRounded(subject, { rows, violation }) && quiet(ROUNDING_HINT),
    isAlone ? warnings?.map((warning) => element("p.notice", warning)) : quiet(CONE_OF_INFEASIBLE),
  ]);
}

/** A conflict in the dual alone does not show that the primal has a solution. */
function cause({ rowKinds }: Subject, rows: readonly number[]): string | undefined {
  const areAll = (kind: string): boolean => rows.every((row) => rowKinds?.[row] === kind);
  if (areAll("primal")) return "The LP is infeasible. ";
  if (areAll("dual")) return "The LP's dual is infeasible, so the LP is unbounded, unless it is infeasible too. ";
  return undefined;
}

import { count, listSome, quote, refuse } from "./errors.ts";
import { limits } from "./limits.ts";
import type { Reading } from "./reading.ts";
import type { NamedMatrix } from "./types.ts";

/** Something that a file holds under a name. */
export interface Variable {
  readonly name: string;
  /** Present for numeric arrays, including those that `read` will refuse, such as complex ones. */
  readonly shape?: readonly number[];
  /** What it is, when it has no shape: "a string". */
  readonly kind?: string;
  readonly read?: () => NamedMatrix | Promise<NamedMatrix>;
}

export function addVariable(variables: Variable[], variable: Variable): void {
  if (variables.push(variable) > limits.variables)
    refuse(`The file is over the limit of ${count(limits.variables, "variable")}.`);
}

/** Reads the variable that was asked for, or else the file's one matrix, vectors and scalars aside. */
export async function readChosen(
  variables: readonly Variable[],
  reading: Reading,
  noun = "variable",
): Promise<NamedMatrix> {
  const chosen = choose(variables, reading.options.variable, noun);
  if (!chosen.read) refuse(`${describe(chosen)} is not a numeric matrix. ${contents(variables)}`);
  const others = variables.filter((variable) => variable !== chosen && variable.shape).map(describe);
  if (chosen.name)
    reading.note(`Read the ${noun} ${quote(chosen.name)}${others.length ? `, and not ${listSome(others, 4)}` : ""}.`);
  return chosen.read();
}

function choose(variables: readonly Variable[], wanted: string | undefined, noun: string): Variable {
  if (wanted !== undefined) {
    const matches = variables.filter(({ name }) => name === wanted);
    if (matches.length > 1) refuse(`The file defines ${quote(wanted)} more than once. Keep one definition.`);
    if (matches.length === 1) return matches[0];
    const fields = variables.filter(({ name }) => name.startsWith(`${wanted}.`));
    if (fields.length > 0) return choose(fields, undefined, noun);
    refuse(`There is no ${noun} ${quote(wanted)}. ${contents(variables)}`);
  }
  const arrays = variables.filter(({ shape }) => shape?.every((size) => size > 0));
  const longSides = (least: number) =>
    arrays.filter(({ shape = [] }) => shape.filter((size) => size > 1).length >= least);
  const candidates = [longSides(2), longSides(1), arrays].find((group) => group.length > 0);
  if (!candidates)
    refuse(`There is no numeric matrix. ${contents(variables)} Save the matrix as a real two-dimensional array.`);
  if (candidates.length === 1) return candidates[0];
  refuse(`The file holds several matrices: ${listSome(candidates.map(describe))}. Choose one with --variable NAME.`);
}

function describe({ name, shape, kind }: Variable): string {
  return `${quote(name)} (${shape ? shape.join(" × ") || "a scalar" : kind})`;
}

function contents(variables: readonly Variable[]): string {
  return `The file holds ${listSome(variables.map(describe)) || "nothing"}.`;
}

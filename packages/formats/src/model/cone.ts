import { RowBuilder, type SparseMatrix, transpose } from "@hoffman/linalg";
import { checkSize } from "../entries.ts";
import { count, quote, refuse } from "../errors.ts";
import type { Reading } from "../reading.ts";
import type { NamedMatrix, ReadOptions } from "../types.ts";
import type { Bounded, Model } from "./model.ts";

/** One inequality of Gx ≤ h: sign · (a constraint's row, or a variable) ≤ h. */
interface Side {
  readonly name: string;
  readonly index: number;
  readonly isBound: boolean;
  readonly sign: 1 | -1;
  readonly h: number;
  readonly equality: boolean;
}

/** A cone that is being written row by row. */
class Cone {
  readonly builder: RowBuilder;
  private readonly rowNames: string[] = [];
  private readonly equalityRows: number[] = [];

  constructor(private readonly columnNames: string[]) {
    this.builder = new RowBuilder(columnNames.length);
  }

  endRow(name: string, equality = false): void {
    if (equality) this.equalityRows.push(this.rowNames.length);
    this.rowNames.push(name);
    this.builder.endRow();
  }

  addNonNegative(column: number): void {
    this.builder.add(column, -1);
    this.endRow(`${this.columnNames[column]} >= 0`);
  }

  build(): NamedMatrix {
    const { rowNames, columnNames, equalityRows } = this;
    if (rowNames.length === 0) refuse("The model has no constraints and no bounds.");
    checkSize(rowNames.length, columnNames.length);
    const matrix = this.builder.build();
    if (!matrix.values.every(Number.isFinite)) refuse("The model's numbers add up to more than a double can hold.");
    return { matrix, rowNames, columnNames, equalityRows };
  }
}

const DESCRIPTIONS = {
  feasible: "the cone [G −h; 0 −1] of Gx ≤ h",
  recession: "the cone Gx ≤ 0",
  "self-dual": "the self-dual embedding of its optimality conditions",
};

export function coneOf(model: Model, reading: Reading, system: ReadOptions["system"] = "feasible"): NamedMatrix {
  const { constraints, variables } = model;
  if (variables.length === 0) refuse("The model has no variables.");
  reading.notes.unshift(
    `The model has ${count(constraints.length, "constraint")} and ${count(variables.length, "variable")}. ` +
      `The matrix is ${DESCRIPTIONS[system]} (--system ${system}).`,
  );
  relax(model, reading);

  const coefficients = model.coefficients.build(Math.max(constraints.length, 1), variables.length);
  const sides = [
    ...constraints.flatMap((constraint, index) => sidesOf(constraint, index, false)),
    ...variables.flatMap((variable, index) => sidesOf(variable, index, true)),
  ];
  if (system !== "recession" || sides.some(({ h }) => h !== 0)) {
    reading.note("The cone's H₀ does not bound H(A, b), the Hoffman constant of the model's own system.");
  }
  const names = variables.map(({ name }) => name);
  let scale = "t";
  while (model.columns.has(scale)) scale += "'";
  if (system === "self-dual") return selfDual(model, coefficients, sides, [...names, scale]);

  const cone = new Cone(system === "feasible" ? [...names, scale] : names);
  for (const side of sides) {
    addSide(cone.builder, coefficients, side, 0);
    if (system === "feasible") cone.builder.add(names.length, -side.h);
    cone.endRow(side.name, side.equality);
  }
  if (system === "feasible") cone.addNonNegative(names.length);
  return cone.build();
}

function relax({ variables, hasOrderedSets }: Model, reading: Reading): void {
  const integers = variables.filter(({ integer }) => integer).length;
  if (integers > 0) reading.note(`Integrality was ignored (${count(integers, "variable")}).`);
  if (hasOrderedSets) reading.note("Special ordered sets were ignored.");
  for (const variable of variables.filter(({ semicontinuous }) => semicontinuous)) {
    reading.note("Semi-continuous variables were relaxed to the interval that spans their bounds and 0.");
    variable.lower = Math.min(variable.lower, 0);
    variable.upper = Math.max(variable.upper, 0);
  }
}

function sidesOf({ name, lower, upper }: Bounded, index: number, isBound: boolean): Side[] {
  if (!(lower < Infinity && upper > -Infinity)) refuse(`${quote(name)} is required to be infinite.`);
  const twoSided = lower > -Infinity && upper < Infinity;
  return ([1, -1] as const).flatMap((sign) => {
    const [value, relation] = sign > 0 ? [upper, "<="] : [lower, ">="];
    if (!Number.isFinite(value)) return [];
    const label = isBound || twoSided ? `${name} ${relation} ${value}` : name;
    return { name: label, index, isBound, sign, h: sign * value, equality: lower === upper };
  });
}

function addSide(
  builder: RowBuilder,
  coefficients: SparseMatrix,
  { isBound, index, sign }: Side,
  offset: number,
): void {
  if (isBound) builder.add(offset + index, sign);
  else builder.addRowOf(coefficients, index, sign, offset);
}

/**
 * Goldman and Tucker's system for min cᵀx, in (y, x, t): Gx − ht ≤ 0, −Gᵀy − ct ≤ 0, hᵀy + cᵀx ≤ 0, and y, x, t ≥ 0.
 * A bound x ≥ 0 needs no multiplier; without that bound, the variable's dual row is an equality.
 * An equality has one free multiplier.
 */
function selfDual(model: Model, coefficients: SparseMatrix, sides: readonly Side[], names: string[]): NamedMatrix {
  if (model.objective !== "linear")
    refuse("--system self-dual needs a linear objective. Use --system feasible or recession.");
  const isSign = (side: Side) => side.isBound && side.sign < 0 && side.h === 0 && !side.equality;
  const primal = sides.filter((side) => !isSign(side));
  const priced = primal.filter((side) => side.sign > 0 || !side.equality);
  const nonNegative = new Set(sides.filter(isSign).map(({ index }) => index));
  const costs = model.variables.map(({ cost }) => (model.maximise ? -cost : cost));
  const [firstX, t] = [priced.length, priced.length + costs.length];
  const cone = new Cone([
    ...priced.map(({ name, equality }) => `dual(${equality ? name.replace(/ <= (\S+)$/, " = $1") : name})`),
    ...names,
  ]);
  const { builder } = cone;

  for (const side of primal) {
    addSide(builder, coefficients, side, firstX);
    builder.add(t, -side.h);
    cone.endRow(side.name, side.equality);
  }

  const pricedRows = new RowBuilder(costs.length);
  for (const side of priced) {
    addSide(pricedRows, coefficients, side, 0);
    pricedRows.endRow();
  }
  const transposed = transpose(pricedRows.build());
  costs.forEach((cost, j) => {
    for (const sign of nonNegative.has(j) ? [-1] : [-1, 1]) {
      builder.addRowOf(transposed, j, sign);
      builder.add(t, sign * cost);
      cone.endRow(`reduced cost(${names[j]}) ${sign < 0 ? ">=" : "<="} 0`, !nonNegative.has(j));
    }
  });

  for (const [i, { h }] of priced.entries()) builder.add(i, h);
  for (const [j, cost] of costs.entries()) builder.add(firstX + j, cost);
  cone.endRow("duality gap <= 0");

  for (const [i, { equality }] of priced.entries()) if (!equality) cone.addNonNegative(i);
  for (const j of nonNegative) cone.addNonNegative(firstX + j);
  cone.addNonNegative(t);
  return cone.build();
}

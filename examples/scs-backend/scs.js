// SCS as a Hoffman backend:  hoffman bound FILE --backend ./examples/scs-backend/scs.js
// SCS minimises ½ xᵀPx + cᵀx with b − Ax in a product of cones: zeros first, then non-negatives.

/** An inaccurate answer is never passed off as an exact one. Any other word of SCS's is a failure. */
const STATUSES = { SOLVED: "optimal", SOLVED_INACCURATE: "stopped", INFEASIBLE: "infeasible", UNBOUNDED: "unbounded" };

let loading;

/** Loads SCS on first use, so that importing this file costs nothing. */
function load() {
  loading ??= import("scs-solver").then(({ default: createScs }) => createScs({ print() {}, printErr() {} }));
  return loading;
}

/** Each bound as `sign · terms ≤ sign · bound`, equalities first. `row` is absent for a bound on a variable. */
function constraintsOf({ matrix, rowLower, rowUpper, columnLower, columnUpper }) {
  const equalities = [];
  const inequalities = [];
  const add = (terms, lower, upper, row) => {
    if (upper < Infinity) (lower === upper ? equalities : inequalities).push({ terms, sign: 1, bound: upper, row });
    if (lower > -Infinity && lower !== upper) inequalities.push({ terms, sign: -1, bound: lower, row });
  };
  for (let i = 0; i < matrix.rows; i++) {
    const terms = [];
    for (let k = matrix.rowStarts[i]; k < matrix.rowStarts[i + 1]; k++) {
      terms.push([matrix.columnIndices[k], matrix.values[k]]);
    }
    add(terms, rowLower[i], rowUpper[i], i);
  }
  for (let j = 0; j < matrix.columns; j++) add([[j, 1]], columnLower[j], columnUpper[j]);
  // SCS rejects a matrix with no entries, so 0 · x₀ ≤ 1 is always there.
  add([[0, 0]], -Infinity, 1);
  return { constraints: [...equalities, ...inequalities], cone: { z: equalities.length, l: inequalities.length } };
}

/** Compressed columns, from a list of [row, value] for each column, under the names that SCS gives them. */
function compressed(name, columns) {
  const starts = [0];
  for (const column of columns) starts.push(starts.at(-1) + column.length);
  const entries = columns.flat();
  return {
    [`${name}_p`]: starts,
    [`${name}_i`]: entries.map(([row]) => row),
    [`${name}_x`]: entries.map(([, value]) => value),
  };
}

function dataOf({ cost, curvature }, constraints) {
  const columns = Array.from(cost, () => []);
  constraints.forEach(({ terms, sign }, i) => {
    for (const [j, value] of terms) columns[j].push([i, sign * value]);
  });
  return {
    m: constraints.length,
    n: cost.length,
    c: Array.from(cost),
    b: constraints.map(({ sign, bound }) => sign * bound),
    ...compressed("A", columns),
    ...(curvature &&
      compressed(
        "P",
        Array.from(curvature, (value, j) => [[j, value]]),
      )),
  };
}

/** Serves both ports: a quadratic program is a linear one with `curvature`. */
async function solve(program, { timeLimit = Infinity } = {}) {
  const scs = await load();
  const { constraints, cone } = constraintsOf(program);
  const settings = new scs.ScsSettings();
  scs.setDefaultSettings(settings);
  Object.assign(settings, { verbose: 0, epsAbs: 1e-9, epsRel: 1e-9, epsInfeas: 1e-12, maxIters: 100_000 });
  if (timeLimit < Infinity) settings.timeLimitSecs = Math.max(timeLimit, 1e-6);
  let answer;
  try {
    answer = scs.solve(dataOf(program, constraints), cone, settings);
    settings.delete();
  } catch (error) {
    // After a WASM abort the instance is unusable. The next solve loads a fresh one.
    loading = undefined;
    return { status: "failed", message: String(error) };
  }
  const message = answer.status;
  const status = STATUSES[message] ?? "failed";
  if (status !== "optimal" && status !== "stopped") return { status, message };
  // SCS's y is ≥ 0 on every inequality. Hoffman wants ≥ 0 at a row's lower side and ≤ 0 at its upper side.
  const rowDuals = new Float64Array(program.matrix.rows);
  constraints.forEach(({ sign, row }, i) => {
    if (row !== undefined) rowDuals[row] -= sign * answer.y[i];
  });
  return { status, message, x: Float64Array.from(answer.x), rowDuals };
}

/** @type {import("hoffman").Backend} */
export default { name: "scs", lp: { name: "scs", solve }, qp: { name: "scs", solve } };

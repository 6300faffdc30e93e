// Gradient descent on ½‖(Ax)⁺‖², stopped once x is provably within `tolerance` of the cone Ax ≤ 0.
import { bound } from "hoffman";

const n = 12;
const tolerance = 1e-6;

// The cone of rising sequences: xᵢ − xᵢ₊₁ ≤ 0.
const A = Array.from({ length: n - 1 }, (_, i) => Array.from({ length: n }, (_, j) => (j === i) - (j === i + 1)));

const { upper, evidence } = await bound(A, { certify: true });

const violations = (x) =>
  A.map((row) =>
    Math.max(
      0,
      row.reduce((sum, a, j) => sum + a * x[j], 0),
    ),
  );

let x = Array.from({ length: n }, (_, j) => Math.cos(j));
let residual = violations(x);
let steps = 0;
// dist(x, cone) ≤ H₀(A) · ‖(Ax)⁺‖∞ holds at every x.
while (upper * Math.max(...residual) > tolerance) {
  x = x.map((entry, j) => entry - A.reduce((sum, row, i) => sum + row[j] * residual[i], 0) / 4);
  residual = violations(x);
  steps++;
}

console.log(`H₀(A) ≤ ${Math.ceil(1000 * upper) / 1000} (${evidence})`);
console.log(`After ${steps} steps, x is within ${tolerance} of the cone.`);

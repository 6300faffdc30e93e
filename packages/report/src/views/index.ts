export { bestBackend } from "../outcomes.ts";
export { comparisonView } from "./comparison.ts";
export { answerView, detailsView, sizeOf } from "./result.ts";

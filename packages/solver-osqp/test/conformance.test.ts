import { testConformance, testFlatMemory } from "../../conformance/test/suite.ts";
import { osqp } from "../src/index.ts";

await testConformance(osqp, ["lp: solveMany", "lp: complementaryPairs"]);
testFlatMemory(osqp);

import { testConformance, testFlatMemory } from "../../conformance/test/suite.ts";
import { clarabel } from "../src/index.ts";

await testConformance(clarabel, ["lp: solveMany", "lp: complementaryPairs"]);
testFlatMemory(clarabel);

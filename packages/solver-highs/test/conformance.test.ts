import { testConformance, testFlatMemory } from "../../conformance/test/suite.ts";
import { highs } from "../src/index.ts";

await testConformance(highs, ["lp: complementaryPairs", "qp: unbounded"]);
testFlatMemory(highs);

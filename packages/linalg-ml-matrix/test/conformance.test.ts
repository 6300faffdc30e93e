import { testConformance, testFlatMemory } from "../../conformance/test/suite.ts";
import { mlMatrix } from "../src/index.ts";

await testConformance(mlMatrix, []);
testFlatMemory(mlMatrix);

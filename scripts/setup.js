import { buildPackage } from "./workspace.js";

buildPackage();

export { Report } from "./report.ts";

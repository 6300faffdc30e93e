export * from "./sparse.ts";

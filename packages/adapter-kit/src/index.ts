export * from "./programs.ts";
export * from "./runtime.ts";

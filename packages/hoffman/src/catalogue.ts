import type { Ports } from "@hoffman/core";

export interface BackendInfo {
  readonly name: string;
  /** The solver that serves each port. */
  readonly ports: Record<keyof Ports, string>;
  /** The solver's name and version. */
  readonly solver: string;
  readonly licence: string;
  /** What a browser fetches on first use, gzipped. */
  readonly downloadKilobytes: number;
  readonly environments: readonly string[];
  readonly goodAt: string;
  readonly badAt: string;
}

export const backends: readonly BackendInfo[] = [];

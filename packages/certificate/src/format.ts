/** Whether each entry stands for its shortest decimal form or for the double itself. */
export type Reading = "decimal" | "binary";

/** Compressed sparse rows, as in `@hoffman/core`: column indices rise within each row. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly rowStarts: ArrayLike<number>;
  readonly columnIndices: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

export interface Partition {
  readonly B: number[];
  readonly N: number[];
  readonly rankB: number;
}

/** Each row is a list of integers separated by spaces, and an entry is its integer over 2^fractionBits. */
export interface WrittenBlock {
  readonly fractionBits: number;
  readonly rows: string[];
}

export interface ShiftProof<Block> {
  readonly method: "shift";
  readonly shift: Block;
}

export interface SimplexProof<Block> {
  readonly method: "simplex";
  readonly radius: Block;
  readonly weights: Block;
  readonly points: Block;
  readonly shifts: Block;
  readonly shiftOf: number[];
}

export interface EllipsoidProof<Block> {
  readonly method: "ellipsoid";
  readonly radius: Block;
  readonly duals: Block;
  readonly depths: Block;
  readonly weights: Block;
  readonly congruence: Block;
  readonly shift: Block;
}

export interface VertexProof<Block> {
  readonly method: "vertices";
  readonly shifts: Block;
}

export type UpperProof<Block> = ShiftProof<Block> | SimplexProof<Block> | EllipsoidProof<Block> | VertexProof<Block>;

export interface Proof<Block> {
  readonly basis: number[];
  readonly frame: Block;
  readonly interior: Block;
  readonly implied: { readonly rows: number[]; readonly multipliers: Block };
  readonly upper: UpperProof<Block>;
  readonly lower: { readonly u: Block; readonly y: Block } | null;
}

/** Version 1 of the format that docs/certificates.md specifies. */
export interface Certificate<Block = WrittenBlock> {
  readonly format: "hoffman-certificate";
  readonly version: 1;
  readonly upper: number;
  readonly lower: number | null;
  readonly matrix: {
    readonly rows: number;
    readonly columns: number;
    readonly reading: Reading;
    readonly sha256: string;
  };
  readonly partition: Partition;
  readonly proof: Proof<Block>;
}

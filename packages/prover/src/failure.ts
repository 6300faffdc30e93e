/** No proof was found along this path. Messages count rows from 1. */
export class NoProof extends Error {
  constructor(
    message: string,
    readonly rows: number[] = [],
  ) {
    super(message);
  }
}

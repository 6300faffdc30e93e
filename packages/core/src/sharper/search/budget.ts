/** Counts arithmetic operations, so that where a search stops does not depend on the clock. */
export class Budget {
  spent = 0;

  /** A test that holds until `operations` more have been spent. */
  allow(operations: number): () => boolean {
    const limit = this.spent + operations;
    return () => this.spent < limit;
  }
}

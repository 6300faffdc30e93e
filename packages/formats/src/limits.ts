export const limits = Object.freeze({
  /** Of a file, before and after decompression. */
  bytes: 2 ** 30,
  /** Compressed data may always grow to `expandedBytes`, and beyond that by the factor `expansion`. */
  expandedBytes: 2 ** 27,
  expansion: 50,
  /** Rows, and columns. */
  dimension: 5_000_000,
  nonZeros: 50_000_000,
  /** Characters in one line of a format that is read line by line. */
  lineLength: 2 ** 24,
  /** Characters in a JSON file, a literal or an LP file. */
  textLength: 2 ** 28,
  /** Depth of structs and JSON objects. */
  nesting: 32,
  /** Variables and struct fields in a file, or members in an archive. */
  variables: 100_000,
});

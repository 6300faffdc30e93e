// AssemblyScript. Left-looking supernodal LDLᵀ without pivoting (Ng and Peyton, 1993).

import { indexAt, setIndex, setValue, subtractAt, valueAt } from "../vectors";
import { Factor, panelOf } from "./factor";
import { factorColumn, factorPanel, subtractProducts } from "./panels";
import { factorPrecisePanel, subtractPreciseProducts } from "./precise";

const NONE: usize = <usize>-1;

export function factorSupernodes(factor: Factor): void {
  // Each supernode heads a list of those that update it next. Their cursors are at the first row that they have not used.
  const heads = factor.links;
  const nexts = heads + (factor.supernodes << 2);
  const cursors = nexts + (factor.supernodes << 2);
  const rows = factor.rows;
  const placeOfRow = factor.work;
  memory.fill(heads, 0xff, factor.supernodes << 2);
  for (let s: usize = 0; s < factor.supernodes; s++) {
    const first = indexAt(factor.firsts, s);
    const width = indexAt(factor.firsts, s + 1) - first;
    const start = indexAt(factor.rowStarts, s);
    const height = width + indexAt(factor.rowStarts, s + 1) - start;
    const panel = panelOf(factor, s);
    for (let i: usize = 0; i < width; i++) setIndex(placeOfRow, first + i, i);
    for (let i = width; i < height; i++) setIndex(placeOfRow, indexAt(rows, start + i - width), i);
    assemble(factor, panel, first, width, height);
    for (let earlier = indexAt(heads, s); earlier !== NONE; ) {
      const next = indexAt(nexts, earlier);
      const cursor = indexAt(cursors, earlier);
      const used = update(factor, panel, first, width, earlier, cursor);
      inline.always(enlist(factor, earlier, cursor + used));
      earlier = next;
    }
    if (factor.lows) factorPrecisePanel(factor, panel, first, width, height);
    else if (width > 1) factorPanel(factor, panel, first, width, height);
    else
      factorColumn(panel, height, valueAt(factor.vector, indexAt(factor.order, first)), load<f64>(factor.magnitudes));
    inline.always(enlist(factor, s, start));
  }
}

/** Fills a panel with the matrix's own entries. */
function assemble(factor: Factor, panel: usize, first: usize, width: usize, height: usize): void {
  for (let k: usize = 0; k < width * height; k++) setValue(panel, k, 0);
  if (factor.lows) memory.fill(panel + (factor.lows - factor.panels), 0, (width * height) << 3);
  for (let j: usize = 0; j < width; j++) {
    setValue(factor.magnitudes, j, 0);
    setValue(panel, j * width + j, valueAt(factor.vector, indexAt(factor.order, first + j)));
    const end = indexAt(factor.matrixStarts, first + j + 1);
    for (let k = indexAt(factor.matrixStarts, first + j); k < end; k++) {
      const place = indexAt(factor.work, indexAt(factor.matrixRows, k));
      setValue(panel, place * width + j, valueAt(factor.matrixValues, k));
    }
  }
}

/** Subtracts an earlier supernode's part from a panel, and returns how many of its rows were columns of that panel. */
function update(factor: Factor, panel: usize, first: usize, width: usize, earlier: usize, cursor: usize): usize {
  const rows = factor.rows + (cursor << 2);
  const height = indexAt(factor.rowStarts, earlier + 1) - cursor;
  const depth = indexAt(factor.firsts, earlier + 1) - indexAt(factor.firsts, earlier);
  const pivots = panelOf(factor, earlier);
  const source = pivots + (((depth + cursor - indexAt(factor.rowStarts, earlier)) * depth) << 3);
  const placeOfRow = factor.work;
  let count: usize = 1;
  while (count < height && indexAt(rows, count) < first + width) count++;
  // Most columns of a very sparse factor stand alone, and are too short to repay packing.
  if (depth === 1 && count < 3 && !factor.lows) {
    for (let j: usize = 0; j < count; j++) {
      const column = (indexAt(rows, j) - first) << 3;
      const scaled = valueAt(source, j) * load<f64>(pivots);
      subtractAt(factor.magnitudes + column, -abs(valueAt(source, j) * scaled));
      for (let i = j; i < height; i++) {
        subtractAt(
          panel + column + ((indexAt(placeOfRow, indexAt(rows, i)) * width) << 3),
          valueAt(source, i) * scaled,
        );
      }
    }
    return count;
  }
  for (let i: usize = 0; i < height; i++) setIndex(factor.places, i, indexAt(placeOfRow, indexAt(rows, i)));
  if (factor.lows) subtractPreciseProducts(factor, panel, width, source, pivots, depth, depth, height, count);
  else subtractProducts(factor, panel, width, source, pivots, depth, depth, height, count);
  return count;
}

/** Puts a supernode on the list of the one that owns its row at `cursor`. */
function enlist(factor: Factor, s: usize, cursor: usize): void {
  if (cursor === indexAt(factor.rowStarts, s + 1)) return;
  const owner = indexAt(factor.owners, indexAt(factor.rows, cursor));
  setIndex(factor.links, 2 * factor.supernodes + s, cursor);
  setIndex(factor.links, factor.supernodes + s, indexAt(factor.links, owner));
  setIndex(factor.links, owner, s);
}

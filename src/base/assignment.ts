/**
 * Pairs rows with columns so that the pairs' gains have the greatest sum, by the Hungarian method. Taking the best
 * pair first would not: it may use up the only partner of another row. Pairs that gain nothing are left out.
 */
export function bestPairs(gains: readonly (readonly number[])[]): [row: number, column: number][] {
  const width = gains[0]?.length ?? 0;
  const flipped = gains.length > width;
  const gain = (row: number, column: number): number => (flipped ? gains[column]?.[row] : gains[row]?.[column]) ?? 0;
  return assign(Math.min(gains.length, width), Math.max(gains.length, width), gain)
    .flatMap((row, column): [number, number][] =>
      row === undefined || gain(row, column) <= 0 ? [] : [flipped ? [column, row] : [row, column]],
    )
    .sort(([a], [b]) => a - b);
}

interface Column {
  at: number;
  potential: number;
  row?: Row;
  /** The least cost of reaching this column from the row that is being added, and the column before it on that path. */
  distance: number;
  previous?: Column;
}

interface Row {
  at: number;
  potential: number;
}

/** The row of each column. There must be no more rows than columns. */
function assign(rows: number, width: number, gain: (row: number, column: number) => number): (number | undefined)[] {
  const columns = Array.from({ length: width }, (_, at): Column => ({ at, potential: 0, distance: 0 }));
  for (let at = 0; at < rows; at++) {
    let last: Column = { at: -1, potential: 0, distance: 0, row: { at, potential: 0 } };
    const [reached, open] = [[last], new Set(columns)];
    for (const column of columns) column.distance = Number.POSITIVE_INFINITY;
    for (let row = last.row; row; row = last.row) {
      let nearest: Column | undefined;
      for (const column of open) {
        const distance = last.distance - gain(row.at, column.at) - row.potential - column.potential;
        if (distance < column.distance) Object.assign(column, { distance, previous: last });
        // Among equals a free column ends the search, which keeps a list of like items quick.
        const lead = nearest ? nearest.distance - column.distance : 1;
        if (lead > 0 || (lead === 0 && nearest?.row && !column.row)) nearest = column;
      }
      if (!nearest) throw new Error("There are more rows than columns.");
      open.delete(nearest);
      reached.push(nearest);
      last = nearest;
    }
    for (const column of reached) {
      if (column.row) column.row.potential += last.distance - column.distance;
      column.potential -= last.distance - column.distance;
    }
    for (; last.previous; last = last.previous) last.row = last.previous.row;
  }
  return columns.map(({ row }) => row?.at);
}

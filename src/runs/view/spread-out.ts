/** A marker's size on the narrowest chart, in percent of the chart. */
const MARKER = { width: 8, height: 13 };

interface Point {
  x: number;
  y: number;
}

const SPOTS: Point[] = Array.from({ length: 9 * 9 }, (_, at) => ({ x: (at % 9) - 4, y: Math.floor(at / 9) - 4 }))
  // Moving sideways keeps a point's score true, so that is tried first.
  .sort((a, b) => Math.abs(a.x) + 3 * Math.abs(a.y) - Math.abs(b.x) - 3 * Math.abs(b.y));

/** Moves each point that would cover an earlier one to the nearest free spot. Positions are in percent. */
export function spreadOut<T extends Point>(points: readonly T[]): T[] {
  const placed: T[] = [];
  const isFree = ({ x, y }: Point): boolean =>
    [x, y].every((percent) => percent >= 0 && percent <= 100) &&
    placed.every(
      (other) => Math.abs(other.x - x) >= MARKER.width - 1e-6 || Math.abs(other.y - y) >= MARKER.height - 1e-6,
    );
  for (const point of points) {
    const spots = SPOTS.map(({ x, y }) => ({ x: point.x + x * MARKER.width, y: point.y + y * MARKER.height }));
    placed.push({ ...point, ...spots.find(isFree) });
  }
  return placed;
}

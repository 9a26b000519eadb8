import { sum } from "../../base/lists";

/**
 * An embedder's reply: the cosine similarity of the first text with each of the others, as JSON. The vectors themselves would
 * be most of a journal's size.
 */
export function cosinesOf([first = [], ...others]: readonly (readonly number[])[]): string {
  const dot = (one: readonly number[], other: readonly number[]): number =>
    sum(one.map((value, at) => value * (other[at] ?? 0)));
  const cosine = (other: readonly number[]): number =>
    dot(first, other) / Math.sqrt(dot(first, first) * dot(other, other)) || 0;
  return JSON.stringify(others.map((other) => Number(cosine(other).toFixed(6))));
}

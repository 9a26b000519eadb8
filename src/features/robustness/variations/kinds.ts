export const VARIATION_KINDS = ["wording", "format", "noise", "context", "order", "labels", "examples"] as const;
export type VariationKind = (typeof VARIATION_KINDS)[number];

export const KIND_SUMMARIES: Record<VariationKind, string> = {
  wording: "A paraphrase by the synthesizer",
  format: "Letter case, spacing and separators",
  noise: "Typos, swapped letters and punctuation",
  context: "An added sentence that is beside the point",
  order: "A multiple choice's options in another order",
  labels: "Its options labelled 1, A, a or i",
  examples: "Few-shot examples: the same, rotated, reordered or resampled",
};

/** What a prompt can be exported as. */
export const EXPORT_FORMATS = {
  text: { name: "Text", language: "plaintext", about: "The prompt alone" },
  markdown: { name: "Markdown", language: "markdown", about: "The prompt, with its evidence" },
  json: { name: "JSON", language: "json", about: "The original, the optimized prompt and the metrics" },
  langchain: { name: "LangChain", language: "json", about: "A ChatPromptTemplate, for langchain_core.load.loads" },
  dspy: { name: "DSPy", language: "json", about: "The state of a dspy.Predict, for its load method" },
} as const;
export type ExportFormat = keyof typeof EXPORT_FORMATS;

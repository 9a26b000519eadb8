/** Imports go down this list, never up or sideways. docs/contributing/README.md says what each folder is for. */
const LAYERS = [
  ["src/extension", "src/cli", "webview"],
  ["src/worker", "src/library"],
  ["src/runner"],
  ["src/integrations"],
  ["src/reports"],
  ["src/features"],
  ["src/jobs"],
  ["src/suite"],
  ["src/engine"],
  ["src/programs", "src/checks"],
  ["src/providers"],
  ["src/runs", "src/calls"],
  ["src/prompts", "src/cases"],
  ["src/base"],
];

const anyOf = (folders) => `^(${folders.join("|")})/`;
const rule = (name, from, to) => ({ name, severity: "error", from, to });
const atRunTime = { dependencyTypesNot: ["type-only"] };

/** The one import that goes up: the suite's schema is put together from the keys that features declare. */
const SECTION_REGISTRY = "^src/suite/schema/sections\\.ts";
const SECTION = "^src/(features|integrations)/[^/]+/section\\.ts";

/** A provider's own folder. The other folders of src/providers are shared, and call no model. */
const PROVIDER = "^src/providers/(?!(?:settings|models|endpoint|shared)/)[^/]+/";
/** Names and messages that a provider shares with the shells. */
const PROVIDER_NAMES = "^src/providers/(local/names|evaluator/(name|scorer)|vscode/protocol)\\.ts";

/** What reads a run's view and nothing else, and so may be loaded in the webview and the extension host. */
const VIEWS = [
  "^src/features/(summaries\\.ts|[^/]+/summary/|align/agreement\\.ts|twin/result\\.ts)",
  "^src/(reports/status|jobs/(summary|report-blocks))\\.ts",
  "^src/runs/(events\\.ts|view/)",
];

const layerRules = LAYERS.flatMap((layer, depth) =>
  layer.map((folder) => {
    const notBelow = LAYERS.slice(0, depth + 1)
      .flat()
      .filter((other) => other !== folder);
    const from = { path: anyOf([folder]), pathNot: SECTION_REGISTRY };
    return rule(`${folder}-imports-only-downwards`, from, { path: anyOf(notBelow) });
  }),
);

module.exports = {
  forbidden: [
    ...layerRules,
    rule(
      "the-section-registry-imports-only-sections",
      { path: SECTION_REGISTRY },
      {
        path: anyOf(
          LAYERS.slice(
            0,
            LAYERS.findIndex(([folder]) => folder === "src/suite"),
          ).flat(),
        ),
        pathNot: SECTION,
      },
    ),
    rule("every-folder-has-a-layer", { path: "^src/", pathNot: [anyOf(LAYERS.flat()), "\\.d\\.ts$"] }, {}),
    rule("no-cycles", {}, { circular: true }),
    rule(
      "features-stand-alone",
      { path: "^src/(features|integrations)/([^/]+)/" },
      { path: "^src/$1/[^/]+/", pathNot: "^src/$1/$2/" },
    ),
    rule(
      "only-the-registry-imports-a-job",
      { pathNot: "^src/features/jobs\\.ts" },
      { path: "^src/features/[^/]+/job\\.ts" },
    ),
    rule("only-the-extension-touches-vscode", { pathNot: "^src/extension/" }, { path: "^vscode$|@types/vscode" }),
    rule(
      "the-host-only-shows",
      { path: "^src/extension/" },
      {
        path: `^src/(runner|integrations|features|jobs|suite|engine|programs|checks)/|^src/providers/models/|${PROVIDER}`,
        pathNot: [
          ...VIEWS,
          PROVIDER_NAMES,
          "^src/providers/models/strength\\.ts",
          "^src/(features/optimize/search/strategies/names|integrations/exporters/formats)\\.ts",
          "^src/(suite/paths|engine/gate/cache-wording)\\.ts",
        ],
        ...atRunTime,
      },
    ),
    rule(
      "one-gate",
      { path: "^src/", pathNot: "^src/providers/" },
      { path: `${PROVIDER}|node_modules/(openai|@anthropic-ai|@google/genai)/`, pathNot: PROVIDER_NAMES, ...atRunTime },
    ),
    rule(
      "strategies-cannot-reach-test-cases",
      { path: "^src/features/optimize/search/" },
      { path: "^src/(cases/(split|read-rows)|engine/evaluation/held-out|(jobs|features/optimize)/split)\\.ts" },
    ),
    rule(
      "only-apply-writes",
      { pathNot: "^src/(cli/(runs/history|prompts/set)|library/index)\\.ts" },
      { path: "^src/prompts/write-back/write-files\\.ts" },
    ),
    rule(
      "the-webview-only-folds",
      { path: "^webview/" },
      { path: "^src/", pathNot: [...VIEWS, "^src/(worker/messages/|base/(text/|(json|lists)\\.ts))"] },
    ),
    rule(
      "one-file-knows-the-toolkit",
      { pathNot: "^webview/components/controls\\.tsx" },
      { path: "@vscode/webview-ui-toolkit" },
    ),
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "require", "node", "default"] },
  },
};

/** Imports go down this list, never up or sideways. docs/architecture.md says what each folder is for. */
const LAYERS = [
  ["src/extension", "src/cli", "webview"],
  ["src/worker", "src/library"],
  ["src/jobs"],
  ["src/suite"],
  ["src/queue", "src/tracking"],
  ["src/optimizers"],
  ["src/synthesis"],
  ["src/evaluation"],
  ["src/programs", "src/checks"],
  ["src/models", "src/reports"],
  ["src/runs", "src/calls"],
  ["src/prompts", "src/cases"],
  ["src/base"],
];

const anyOf = (folders) => `^(${folders.join("|")})/`;
const rule = (name, from, to) => ({ name, severity: "error", from, to });
const atRunTime = { dependencyTypesNot: ["type-only"] };

/** Any other folder under src/models is a provider's. These files call no model, so they may be imported from outside. */
const SHARED_BY_PROVIDERS = [
  "^src/models/(config|endpoint)/",
  "^src/models/(shared/secrets|local/names|evaluator/name)\\.ts",
];

const layerRules = LAYERS.flatMap((layer, depth) =>
  layer.map((folder) => {
    const notBelow = LAYERS.slice(0, depth + 1)
      .flat()
      .filter((other) => other !== folder);
    return rule(`${folder}-imports-only-downwards`, { path: anyOf([folder]) }, { path: anyOf(notBelow) });
  }),
);

module.exports = {
  forbidden: [
    ...layerRules,
    rule(
      "every-folder-has-a-layer",
      { pathNot: [anyOf(LAYERS.flat()), "\\.d\\.ts$", "^src/(features|runner|engine)/"], path: "^src/" },
      {},
    ),
    rule("no-cycles", {}, { circular: true, viaOnly: atRunTime }),
    rule("only-the-extension-touches-vscode", { pathNot: "^src/extension/" }, { path: "^vscode$|@types/vscode" }),
    rule(
      "the-host-only-shows",
      { path: "^src/extension/" },
      {
        path: "^src/(jobs|suite|optimizers|synthesis|evaluation|programs|checks)/|^src/models/((gate|model|connection)\\.ts|[^/]+/)",
        pathNot: ["^src/(optimizers/names|suite/paths)\\.ts", ...SHARED_BY_PROVIDERS],
        ...atRunTime,
      },
    ),
    rule(
      "one-gate",
      { path: "^src/", pathNot: "^src/(models/|jobs/cast\\.ts)" },
      {
        path: "^src/models/([^/]+/|replay\\.ts)|node_modules/openai/",
        pathNot: [...SHARED_BY_PROVIDERS, "^src/models/(traffic/|evaluator/scorer\\.ts)"],
        ...atRunTime,
      },
    ),
    rule(
      "strategies-cannot-reach-test-cases",
      { path: "^src/optimizers/" },
      { path: "^src/(cases/(split|read-rows)|evaluation/held-out)\\.ts" },
    ),
    rule(
      "only-apply-writes",
      { pathNot: "^src/(cli/(runs/history|prompts/set)|library/index)\\.ts" },
      { path: "^src/prompts/write-files\\.ts" },
    ),
    rule(
      "the-webview-only-folds",
      { path: "^webview/" },
      {
        path: "^src/",
        pathNot:
          "^src/(worker/(protocol|messages/[\\w-]+)|runs/(agreement|breakdown|grid|events|view|narrate|overview|robustness|tradeoffs|twin|word-diff)|base/(json|lists|tokens|wording))\\.ts",
      },
    ),
    rule("one-file-knows-the-toolkit", { pathNot: "^webview/controls\\.tsx" }, { path: "@vscode/webview-ui-toolkit" }),
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "require", "node", "default"] },
  },
};

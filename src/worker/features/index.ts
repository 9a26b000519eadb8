/**
 * The registry of the worker's features. A feature's file exports `calls(context)`, which returns its functions. Their
 * arguments and results must survive `structuredClone`. The host calls them as `api.FEATURE.FUNCTION(...)`.
 */

export * as align from "./align";
export * as audit from "./audit";
export * as cache from "./cache";
export * as compare from "./compare";
export * as drafting from "./drafting";
export * as evaluate from "./evaluate";
export * as evaluator from "./evaluator";
export * as models from "./models";
export * as moves from "./moves";
export * as optimize from "./optimize";
export * as playground from "./playground";
export * as preview from "./preview";
export * as prompts from "./prompts";
export * as record from "./record";
export * as review from "./review";
export * as robustness from "./robustness";
export * as runs from "./runs";
export * as share from "./share";
export * as suite from "./suite";
export * as suiteLanguage from "./suite-language";
export * as twin from "./twin";

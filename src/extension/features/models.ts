import type { EditorFeature } from "../feature";
import type { ModelAccess } from "../models/access";
import { chooseModel } from "../models/choose";

interface Dependencies {
  models: ModelAccess;
}

export function modelsFeature({ models }: Dependencies): EditorFeature {
  return {
    commands: {
      "burnish.chooseModel": { run: () => chooseModel(models) },
      "burnish.setApiKey": { run: () => models.keys.edit() },
      "burnish.forgetConsent": {
        run: () => models.consent.forget(),
        more: ["Set-up", "Each suite asks for permission again"],
      },
    },
  };
}

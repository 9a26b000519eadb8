import type { ProviderContext } from "../context";
import { adapterOf, type Source } from "../registry";
import type { TokenModel } from "./token-probabilities";

/** Opens a model to read its token probabilities. Check first that its adapter gives them. */
export async function openTokenModel(source: Source, context: ProviderContext): Promise<TokenModel> {
  const model = await adapterOf(source).openTokenModel?.(source, context);
  if (!model) throw new Error(`The provider "${source.provider}" gives no token probabilities.`);
  return model;
}

import type { KeySources } from "./endpoint/keys";
import type { Post } from "./endpoint/post";
import type { LocalModelContext } from "./local/context";
import type { EditorModels } from "./vscode/protocol";

/** What providers need from the shell that they run in. */
export interface ProviderContext extends LocalModelContext, KeySources {
  /** Only the editor gives this. */
  editorModels?: EditorModels;
  post?: Post;
}

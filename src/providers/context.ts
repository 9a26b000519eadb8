import type { KeySources } from "./endpoint/keys";
import type { Post } from "./endpoint/post";
import type { LocalSurroundings } from "./local/context";
import type { EditorModels } from "./vscode/protocol";

/** What providers need from the shell that they run in. */
export interface ModelSurroundings extends LocalSurroundings, KeySources {
  /** Only the editor gives this. */
  editorModels?: EditorModels;
  post?: Post;
}

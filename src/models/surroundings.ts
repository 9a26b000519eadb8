import type { EditorModels } from "./editor";
import type { Post } from "./endpoint/post";
import type { KeySources } from "./keys";
import type { LocalSurroundings } from "./local/surroundings";

/** What providers need from the shell that they run in. */
export interface ModelSurroundings extends LocalSurroundings, KeySources {
  /** Only the editor gives this. */
  editorModels?: EditorModels;
  post?: Post;
}

import { type PreviewOptions, previewRequest, type RequestPreview } from "../../runner/preview";
import { layOut, type Piece } from "../../runner/preview/layout";
import type { CallContext } from "../call-context";

export const calls = ({ shell }: CallContext) => ({
  /** The pieces give paths relative to `root`. */
  async request(
    suite: string,
    options: PreviewOptions,
    root: string,
  ): Promise<{ preview: RequestPreview; pieces: Piece[] }> {
    const preview = await previewRequest(suite, options, shell.platform);
    return { preview, pieces: layOut(preview, root) };
  },
});

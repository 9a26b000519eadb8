import { previewRequest, type RequestPreview, type RequestPreviewOptions } from "../../runner/preview";
import { layOut, type PreviewPiece } from "../../runner/preview/layout";
import type { CallContext } from "../call-context";

export const calls = ({ shell }: CallContext) => ({
  /** The pieces give paths relative to `root`. */
  async request(
    suite: string,
    options: RequestPreviewOptions,
    root: string,
  ): Promise<{ preview: RequestPreview; pieces: PreviewPiece[] }> {
    const preview = await previewRequest(suite, options, shell.platform);
    return { preview, pieces: layOut(preview, root) };
  },
});

import { listPrompts } from "../inspect/list";
import { scan } from "../inspect/scan";
import { resolveTarget, selectionToKeep } from "../inspect/target";

export const calls = () => ({ list: listPrompts, scan, resolveTarget, selectionToKeep });

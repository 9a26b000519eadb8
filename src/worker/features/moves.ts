import { followingMoves } from "../../suite/writing/follow-moves";
import { isThere, likelyFiles, orphansFor, whereIs } from "../inspect/moved";

export const calls = () => ({ isThere, likelyFiles, whereIs, orphansFor, suiteEdits: followingMoves });

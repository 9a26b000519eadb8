import { auto } from "./auto";
import type { Strategy } from "./search";

export const STRATEGIES = { auto } as const satisfies Record<string, Strategy>;

import { tool } from "ai";
import { z } from "zod";

export const SYSTEM_PROMPT = "You are the assistant of a tea shop. Use the tools to help the customer.";

const PRICES: Record<string, number> = { sencha: 7, assam: 5, rooibos: 4 };
const tea = z.enum(["sencha", "assam", "rooibos"]);

export const cart: Record<string, number> = {};

export const tools = {
  lookUp: tool({
    description: "Looks up a tea.",
    inputSchema: z.object({ tea }),
    execute: async ({ tea }) => ({ tea, euros: PRICES[tea] }),
  }),
  setQuantity: tool({
    description: "Changes the cart.",
    inputSchema: z.object({ tea, packs: z.number().describe("A number") }),
    execute: async ({ tea, packs }) => Object.assign(cart, { [tea]: packs }),
  }),
  trackOrder: tool({
    description: "Looks up an order.",
    inputSchema: z.object({ order: z.string().describe("The order") }),
    execute: async ({ order }) => fetch(`${process.env.CARRIER_URL}/${order}`).then((reply) => reply.text()),
  }),
};

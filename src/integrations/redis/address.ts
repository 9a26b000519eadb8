import * as z from "zod";

export const queueSchema = z
  .url({ protocol: /^rediss?$/, error: "Give a Redis address, such as redis://127.0.0.1:6379." })
  .refine(
    (url) => !URL.canParse(url) || /^\/?\d*$/.test(new URL(url).pathname),
    "Its path is a database's number, such as /1.",
  );

/** The address without its user name and password, safe to show. */
export function shownAddress(url: string): string {
  const { protocol, host, pathname } = new URL(url);
  return `${protocol}//${host}${pathname}`;
}

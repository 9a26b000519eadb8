import { deflateSync, inflateSync } from "node:zlib";

/** A stream repeats its envelope with every token, so journals and the cache keep a body deflated, in Base64. */

export const packedBody = (text: string): string => deflateSync(text).toString("base64");

export const unpackedBody = (packed: string): string => inflateSync(Buffer.from(packed, "base64")).toString();

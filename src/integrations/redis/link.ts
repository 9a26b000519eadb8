import * as z from "zod";

export const packetSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("message"), number: z.int(), body: z.unknown() }),
  z.object({ type: z.literal("beat"), sent: z.int(), received: z.int() }),
  z.object({ type: z.literal("again"), after: z.int() }),
  z.object({ type: z.literal("bye") }),
]);
export type Packet = z.infer<typeof packetSchema>;

/**
 * Silence is counted in heartbeats and not by the clock, so a process that was itself paused does not give up on its
 * peer.
 */
const MOST_SILENT_BEATS = 16;

/** The other end of a link has ended, or has been silent for too long. */
export class LinkClosed extends Error {}

/** Delivers each message once and in order, over a channel that keeps order and may lose any packet. */
export class Link {
  private readonly closing = new AbortController();
  readonly closed = this.closing.signal;
  private readonly unconfirmed = new Map<number, unknown>();
  private sent = 0;
  private received = 0;
  private silentBeats = 0;
  private listener: ((body: unknown) => void) | undefined;

  constructor(private readonly transmit: (packet: Packet) => void) {}

  listen(listener: (body: unknown) => void): void {
    this.listener = listener;
  }

  send(body: unknown): void {
    if (this.closed.aborted) return;
    this.unconfirmed.set(++this.sent, body);
    this.transmit({ type: "message", number: this.sent, body });
  }

  receive(packet: Packet): void {
    this.silentBeats = 0;
    if (packet.type === "bye") this.closing.abort(new LinkClosed());
    if (packet.type === "message" && packet.number === this.received + 1) {
      this.received++;
      this.listener?.(packet.body);
    }
    if (packet.type === "beat") {
      for (const number of this.unconfirmed.keys()) if (number <= packet.received) this.unconfirmed.delete(number);
      // The beat came after those messages, so they are lost, and not late.
      if (packet.sent > this.received) this.transmit({ type: "again", after: this.received });
    }
    if (packet.type === "again")
      for (const [number, body] of this.unconfirmed)
        if (number > packet.after) this.transmit({ type: "message", number, body });
  }

  beat(online: boolean): void {
    this.silentBeats = online ? this.silentBeats + 1 : 0;
    if (this.silentBeats > MOST_SILENT_BEATS) this.close();
    else if (online) this.transmit({ type: "beat", sent: this.sent, received: this.received });
  }

  close(): void {
    if (this.closed.aborted) return;
    this.transmit({ type: "bye" });
    this.closing.abort(new LinkClosed());
  }
}

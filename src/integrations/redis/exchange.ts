import { randomUUID } from "node:crypto";
import type { Redis } from "ioredis";
import * as z from "zod";
import { parseJson } from "../../base/json";
import { connect, PREFIX } from "./connect";
import { Link, packetSchema } from "./link";

const BEAT_MS = 500;
const envelopeSchema = z.object({ link: z.string(), from: z.string(), packet: packetSchema });

/**
 * One process's end of its links, over Redis's publish and subscribe. Redis stores no message, so Redis may restart.
 */
export class Exchange {
  readonly address = `${PREFIX}:${randomUUID()}`;
  private readonly links = new Map<string, Link>();
  /** A link that was closed stays closed, even if its peer turns out to be alive. */
  private readonly ended = new Set<string>();
  private readonly timer = setInterval(() => this.beat(), BEAT_MS);

  private constructor(
    /** This connection drops commands while Redis is unreachable. */
    readonly redis: Redis,
    private readonly subscriber: Redis,
    private readonly accept: ((link: Link) => void) | undefined,
  ) {
    subscriber.on("message", (_, text) => this.receive(text));
  }

  /** With `accept`, other processes can open links to this one. */
  static async open(url: string, accept?: (link: Link) => void): Promise<Exchange> {
    const redis = await connect(url, { enableOfflineQueue: false });
    const subscriber = await connect(url).catch((error: unknown) => {
      redis.disconnect();
      throw error;
    });
    const exchange = new Exchange(redis, subscriber, accept);
    await subscriber.subscribe(exchange.address);
    return exchange;
  }

  get online(): boolean {
    return this.redis.status === "ready" && this.subscriber.status === "ready";
  }

  async isListening(address: string): Promise<boolean> {
    return (await this.redis.pubsub("NUMSUB", address))[1] !== 0;
  }

  linkTo(address: string, id: string = randomUUID()): Link {
    const link = new Link((packet) => {
      const envelope = JSON.stringify({ link: id, from: this.address, packet });
      // The link sends again what is lost.
      this.redis.publish(address, envelope).catch(() => undefined);
    });
    this.links.set(id, link);
    link.closed.addEventListener("abort", () => {
      this.links.delete(id);
      this.ended.add(id);
    });
    return link;
  }

  close(): void {
    clearInterval(this.timer);
    for (const link of this.links.values()) link.close();
    for (const each of [this.redis, this.subscriber]) each.disconnect();
  }

  private receive(text: string): void {
    const envelope = envelopeSchema.safeParse(parseJson(text)).data;
    if (!envelope) return;
    const { link: id, from, packet } = envelope;
    if (!this.links.has(id) && packet.type !== "bye") {
      const link = this.linkTo(from, id);
      if (this.accept && !this.ended.has(id)) this.accept(link);
      else link.close();
    }
    this.links.get(id)?.receive(packet);
  }

  /** While Redis is away, a peer's silence says nothing of the peer. */
  private beat(): void {
    for (const link of this.links.values()) link.beat(this.online);
  }
}

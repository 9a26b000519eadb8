import { callable } from "./globals";
import { equal } from "./python/compare";
import { Instance, type JinjaCall, type PyValue, Undefined, unsupported } from "./python/values";

/** A loop's place among its items. It reads ahead only when asked, since a loop's filter may test what the body sets. */
export class Loop {
  /** The items that were read so far. */
  private readonly items: PyValue[] = [];
  private index = -1;
  private knownLength: number | undefined;
  private lastChanged: PyValue[] | undefined;

  constructor(
    private readonly source: Iterator<PyValue>,
    private readonly depth: number,
    /** The list that is looped over, if the loop has no filter. Its length is known without reading ahead. */
    private readonly list?: readonly PyValue[],
  ) {}

  /** The next item, or undefined after the last. */
  advance(): PyValue | undefined {
    return this.itemAt(++this.index);
  }

  /** The template's `loop`. */
  variable(recurse: ((items: PyValue) => PyValue) | undefined): Instance {
    const call = ({ args: [items] }: JinjaCall): PyValue => {
      if (!recurse || items === undefined) throw new Error('loop() needs items, and a loop that is marked "recursive"');
      return recurse(items);
    };
    return new Instance("loop", { get: (name) => this.attribute(name), call });
  }

  private itemAt(index: number): PyValue | undefined {
    while (this.items.length <= index) {
      const { done, value } = this.source.next();
      if (done) break;
      this.items.push(value);
    }
    return this.items[index];
  }

  private length(): number {
    if (!this.list) this.itemAt(Number.POSITIVE_INFINITY);
    this.knownLength ??= (this.list ?? this.items).length;
    return this.knownLength;
  }

  private attribute(name: string): PyValue | undefined {
    const { index } = this;
    const from = name.endsWith("0") ? 0 : 1;
    switch (name) {
      case "index":
      case "index0":
        return BigInt(index + from);
      case "revindex":
      case "revindex0":
        return BigInt(this.length() - index - 1 + from);
      case "depth":
      case "depth0":
        return BigInt(this.depth + from);
      case "length":
        return BigInt(this.length());
      case "first":
        return index === 0;
      case "last":
        return this.itemAt(index + 1) === undefined;
      case "previtem":
      case "nextitem": {
        const item = this.itemAt(index + (name === "nextitem" ? 1 : -1));
        return item === undefined ? new Undefined(`there is no loop.${name}`) : item;
      }
      case "cycle":
        return callable(name, ({ args }) =>
          args.length === 0 ? unsupported("loop.cycle() with no items") : (args[index % args.length] ?? null),
        );
      case "changed":
        return callable(name, ({ args }) => {
          const same = this.lastChanged !== undefined && equal(args, this.lastChanged);
          this.lastChanged = args;
          return !same;
        });
      default:
        return undefined;
    }
  }
}

import { syntaxError, type Token } from "./lexer";

/** The parser's place among a template's tokens. */
export class TokenCursor {
  private at = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly source: string,
  ) {}

  peek(ahead = 0): Token {
    return this.tokens[this.at + ahead] ?? { type: "end", value: "", offset: this.source.trimEnd().length };
  }

  next(): Token {
    const token = this.peek();
    this.at++;
    return token;
  }

  /** Whether these symbols or keywords come next, in this order. */
  sees(...words: string[]): boolean {
    return words.every((word, ahead) => {
      const { type, value } = this.peek(ahead);
      return value === word && (type === "symbol" || type === "name");
    });
  }

  /** Moves past these words if they come next. */
  skip(...words: string[]): boolean {
    const seen = this.sees(...words);
    if (seen) this.at += words.length;
    return seen;
  }

  expect(word: string): void {
    if (!this.skip(word)) this.unexpected(`"${word}"`);
  }

  name(): string {
    return this.peek().type === "name" ? this.next().value : this.unexpected("a name");
  }

  /** Items with commas between them, up to and past a closing bracket. */
  listUntil<Item>(closing: string, item: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.skip(closing)) {
      items.push(item());
      if (!this.sees(closing) && !this.skip(",")) this.unexpected(`"," or "${closing}"`);
    }
    return items;
  }

  unexpected(wanted: string): never {
    const { type, value } = this.peek();
    return this.fail(`expected ${wanted} but found ${type === "end" ? "the end" : `"${value}"`}`);
  }

  fail(reason: string): never {
    throw syntaxError(reason, this.source, this.peek().offset);
  }
}

/** As much of node-llama-cpp as Burnish uses. A token is a character, and the model always writes `state.reply`. */

const END = 0;
const TEMPLATE =
  "{% for m in messages %}[{{ m.role }}]{{ m.content }}{% endfor %}{% if add_generation_prompt %}>{% endif %}";

interface State {
  template: string | undefined;
  reply: string;
  loads: number;
  frees: number;
  /** The text that each call had to read. */
  read: string[];
  seeds: number[];
  /** The schema that each call was held to. */
  schemas: unknown[];
  onToken(): void;
}

export const state: State = freshState();

export function freshState(): State {
  return {
    template: TEMPLATE,
    reply: "Paris",
    loads: 0,
    frees: 0,
    read: [],
    seeds: [],
    schemas: [],
    onToken: () => {},
  };
}

const tokenize = (text: string): number[] => [...text].map((character) => character.charCodeAt(0));
const detokenize = (tokens: number[]): string => String.fromCharCode(...tokens);

export class LlamaJsonSchemaGrammar {
  constructor(
    _llama: object,
    readonly schema: unknown,
  ) {}
}

export class LlamaGrammarEvaluationState {
  constructor(readonly options: { grammar: LlamaJsonSchemaGrammar }) {}
}

interface Sampling {
  seed: number;
  grammarEvaluationState?: LlamaGrammarEvaluationState;
}

class Sequence {
  private held: number[] = [];
  private kept = 0;

  get nextTokenIndex(): number {
    return this.held.length;
  }

  async adaptStateToTokens(tokens: number[]): Promise<void> {
    const different = this.held.findIndex((token, at) => token !== tokens[at]);
    if (different >= 0) this.held.length = different;
    this.kept = this.held.length;
  }

  async evaluateWithoutGeneratingNewTokens(tokens: number[]): Promise<void> {
    this.held.push(...tokens);
  }

  async *evaluate(tokens: number[], { seed, grammarEvaluationState }: Sampling): AsyncGenerator<number> {
    this.held.push(...tokens);
    state.read.push(detokenize(this.held.slice(this.kept)));
    state.seeds.push(seed);
    state.schemas.push(grammarEvaluationState?.options.grammar.schema);
    for (const token of [...tokenize(state.reply), END]) {
      state.onToken();
      yield token;
      this.held.push(token);
    }
  }
}

export const LlamaLogLevel = { disabled: "disabled" };

export async function getLlama(): Promise<object> {
  const model = {
    fileInfo: { metadata: { tokenizer: { chat_template: state.template } } },
    trainContextSize: 300,
    tokens: { bos: null },
    tokenize,
    detokenize,
    isEogToken: (token: number) => token === END,
    createContext: async () => ({ getSequence: () => new Sequence() }),
  };
  return {
    cpuMathCores: 2,
    async loadModel() {
      state.loads++;
      return model;
    },
    dispose: async () => state.frees++,
  };
}

import { describe, test } from "vitest";
import { assistant, code, expectRequest, saying, system, user } from "./application";

const TEXT = "You sort support tickets.";
const messages = [system(TEXT), user("Hi")];
const question = { question: "Hi" };
const history = [user("Hello"), assistant("Yes?")];

describe("the AI SDK", () => {
  const app = (version, body) => ({
    "package.json": JSON.stringify({ dependencies: { ai: version } }),
    "app.ts": `import { openai, createOpenAI } from "@ai-sdk/openai";\nimport { convertToModelMessages, generateText, streamText } from "ai";\nconst SYSTEM = "${TEXT}";\n${body}`,
  });

  test("a system prompt, a prompt and settings", () =>
    expectRequest(
      app(
        "^5.0.0",
        'export const sort = (question) => generateText({ model: openai.chat("gpt-4o"), system: SYSTEM, prompt: question, maxOutputTokens: 20, topP: 0.9 });',
      ),
      "app.ts#SYSTEM",
      { input: "Hi" },
      { model: "gpt-4o", max_tokens: 20, top_p: 0.9, messages },
    ));

  test("version 4 sends a temperature of 0 where none is set", () =>
    expectRequest(
      app(
        "^4.3.0",
        'const groq = createOpenAI({ baseURL: "https://api.groq.com/openai/v1" });\nexport const sort = (question) => generateText({ model: groq("llama-3.3"), system: SYSTEM, prompt: question });',
      ),
      "app.ts#SYSTEM",
      { input: "Hi" },
      { model: "llama-3.3", temperature: 0, messages },
    ));

  test("the installed version counts before the range in package.json", () =>
    expectRequest(
      {
        ...app(
          "latest",
          'export const sort = (question) => generateText({ model: openai.chat("gpt-4o"), system: SYSTEM, prompt: question });',
        ),
        "node_modules/ai/package.json": '{ "version": "4.3.0" }',
      },
      "app.ts#SYSTEM",
      { input: "Hi" },
      { model: "gpt-4o", temperature: 0, messages },
    ));

  test("a chat route sends a case's history, and then its input", () =>
    expectRequest(
      app(
        "^5.0.0",
        code`
        export async function POST(req: Request) {
          const { messages } = await req.json();
          return streamText({ model: openai.chat("gpt-4o"), system: SYSTEM, messages: convertToModelMessages(messages) }).toUIMessageStreamResponse();
        }`,
      ),
      "app.ts#SYSTEM",
      { input: "Hi", history },
      { model: "gpt-4o", messages: [system(TEXT), ...history, user("Hi")] },
      { header: ["input"] },
    ));

  test("a reasoning model gets a developer's message and no temperature, in Responses", () =>
    expectRequest(
      app(
        "^5.0.0",
        'export const sort = (question) => generateText({ model: openai("o3"), system: SYSTEM, prompt: question, temperature: 0.5, providerOptions: { openai: { reasoningEffort: "low" } } });',
      ),
      "app.ts#SYSTEM",
      { input: "Hi" },
      {
        model: "o3",
        reasoning: { effort: "low" },
        input: [{ role: "developer", content: TEXT }, user("Hi")],
        store: false,
      },
    ));
});

describe("LangChain", () => {
  test("a retrieval chain, with doubled braces and a partial value", () =>
    expectRequest(
      {
        "app.py": code`
          from langchain_core.output_parsers import StrOutputParser
          from langchain_core.prompts import ChatPromptTemplate
          from langchain_core.runnables import RunnablePassthrough
          from langchain_openai import ChatOpenAI
          SYSTEM = 'Answer in {language} as {{"a": 1}} from: {context}'
          prompt = ChatPromptTemplate.from_messages([("system", SYSTEM), ("human", "{question}")]).partial(language="French")
          llm = ChatOpenAI(model="gpt-4o", temperature=0, max_tokens=30)
          def build(retriever):
              return {"context": retriever, "question": RunnablePassthrough()} | prompt | llm | StrOutputParser()`,
      },
      "app.py#SYSTEM",
      { context: "Docs", question: "Hi" },
      {
        model: "gpt-4o",
        temperature: 0,
        max_completion_tokens: 30,
        messages: [system('Answer in French as {"a": 1} from: Docs'), user("Hi")],
      },
    ));

  test("a placeholder for history, and settings that are bound later", () =>
    expectRequest(
      {
        "app.py": code`
          from langchain.chat_models import init_chat_model
          from langchain_core.prompts import ChatPromptTemplate, MessagesPlaceholder
          SYSTEM = "You sort support tickets."
          prompt = ChatPromptTemplate([("system", SYSTEM), MessagesPlaceholder("chat_history"), ("human", "{input}")])
          def sort(question, turns):
              chain = prompt | init_chat_model("openai:gpt-4o").bind(stop=["END"])
              return chain.invoke({"input": question, "chat_history": turns})`,
      },
      "app.py#SYSTEM",
      { input: "Hi", history },
      { model: "gpt-4o", stop: ["END"], messages: [system(TEXT), ...history, user("Hi")] },
      { header: ["input"] },
    ));

  test("few-shot examples in a template of their own", () =>
    expectRequest(
      {
        "app.py": code`
          from langchain_core.prompts import ChatPromptTemplate, FewShotChatMessagePromptTemplate
          from langchain_openai import ChatOpenAI
          SYSTEM = "You sort support tickets."
          shots = FewShotChatMessagePromptTemplate(
              example_prompt=ChatPromptTemplate.from_messages([("human", "{q}"), ("ai", "{a}")]),
              examples=[{"q": "Hello", "a": "Yes?"}])
          chain = ChatPromptTemplate.from_messages([("system", SYSTEM), shots, ("human", "{question}")]) | ChatOpenAI(model="gpt-4o")`,
      },
      "app.py#SYSTEM",
      question,
      { model: "gpt-4o", messages: [system(TEXT), ...history, user("Hi")] },
    ));

  test("pairs of role and text that go straight to the model keep their braces", () =>
    expectRequest(
      {
        "app.py": code`
          from langchain_openai import ChatOpenAI
          SYSTEM = "Reply with {{desk}} and no more."
          def sort(question):
              return ChatOpenAI(model="gpt-4o").invoke([("system", SYSTEM), ("human", question)])`,
      },
      "app.py#SYSTEM",
      question,
      { model: "gpt-4o", messages: [system("Reply with {{desk}} and no more."), user("Hi")] },
    ));

  test("a piped template, in TypeScript", () =>
    expectRequest(
      {
        "app.ts": code`
          import { ChatPromptTemplate } from "@langchain/core/prompts";
          import { ChatOpenAI } from "@langchain/openai";
          const SYSTEM = "You sort {kind} tickets.";
          const prompt = ChatPromptTemplate.fromMessages([["system", SYSTEM], ["human", "{question}"]]);
          export const sort = (question: string) =>
            prompt.pipe(new ChatOpenAI({ modelName: "gpt-4o", maxTokens: 30 })).invoke({ kind: "support", question });`,
      },
      "app.ts#SYSTEM",
      question,
      { model: "gpt-4o", max_tokens: 30, messages },
    ));

  test("message classes, in TypeScript", () =>
    expectRequest(
      {
        "app.ts": code`
          import { HumanMessage, SystemMessage } from "@langchain/core/messages";
          import { ChatOpenAI } from "@langchain/openai";
          const SYSTEM = "You sort support tickets.";
          const model = new ChatOpenAI({ model: "gpt-4o", temperature: 0.4 });
          export const sort = (question: string) => model.invoke([new SystemMessage(SYSTEM), new HumanMessage({ content: question })]);`,
      },
      "app.ts#SYSTEM",
      question,
      { model: "gpt-4o", temperature: 0.4, messages },
    ));
});

describe("LangGraph", () => {
  test("a node that puts its prompt before the state's messages", () =>
    expectRequest(
      {
        "app.py": code`
          from langchain_core.messages import SystemMessage
          from langchain_openai import ChatOpenAI
          from langgraph.graph import MessagesState, StateGraph
          SYSTEM = "You sort support tickets."
          llm = ChatOpenAI(model="gpt-4o")
          def sort(state: MessagesState):
              return {"messages": [llm.invoke([SystemMessage(content=SYSTEM)] + state["messages"])]}
          graph = StateGraph(MessagesState).add_node("sort", sort).compile()`,
      },
      "app.py#SYSTEM",
      { input: "Hi", history },
      { model: "gpt-4o", messages: [system(TEXT), ...history, user("Hi")] },
      { header: ["input"] },
    ));

  test("a prebuilt agent with a tool, in Python", () =>
    expectRequest(
      {
        "app.py": code`
          from langchain.agents import create_agent
          SYSTEM = "You sort support tickets."
          def find(order: str):
              """Finds an order."""
          agent = create_agent("openai:gpt-4o", tools=[find], system_prompt=SYSTEM)
          def sort(question):
              return agent.invoke({"messages": [{"role": "user", "content": question}]}, {"configurable": {"thread_id": "1"}})`,
      },
      "app.py#SYSTEM",
      question,
      {
        model: "gpt-4o",
        messages,
        tools: [
          {
            type: "function",
            function: {
              name: "find",
              description: "Finds an order.",
              parameters: { type: "object", properties: { order: { type: "string" } }, required: ["order"] },
            },
          },
        ],
      },
      { notices: saying("offers 1 tool") },
    ));

  test("middleware, which may change any request, is named", () =>
    expectRequest(
      {
        "app.py": code`
          from langchain.agents import create_agent
          from langchain.agents.middleware import TodoListMiddleware
          SYSTEM = "You sort support tickets."
          agent = create_agent("openai:gpt-4o", system_prompt=SYSTEM, middleware=[TodoListMiddleware()])`,
      },
      "app.py#SYSTEM",
      { input: "Hi" },
      { model: "gpt-4o", messages },
      { notices: saying("also sets middleware") },
    ));

  test("a prebuilt agent that is run elsewhere, in TypeScript", () =>
    expectRequest(
      {
        "app.ts": code`
          import { createReactAgent } from "@langchain/langgraph/prebuilt";
          import { ChatOpenAI } from "@langchain/openai";
          const SYSTEM = "You sort support tickets.";
          export const agent = createReactAgent({ llm: new ChatOpenAI({ model: "gpt-4o", temperature: 0 }), tools: [], prompt: SYSTEM });`,
      },
      "app.ts#SYSTEM",
      { input: "Hi" },
      { model: "gpt-4o", temperature: 0, messages },
    ));
});

describe("the OpenAI Agents SDK", () => {
  test("instructions that are a function of the context, and a handoff", () =>
    expectRequest(
      {
        "app.py": code`
          from agents import Agent, ModelSettings, Runner
          def instructions(ctx, agent):
              return f"You sort support tickets for {ctx.context.company}."
          billing = Agent(name="Billing Desk", handoff_description="Refunds.")
          triage = Agent(name="Triage", instructions=instructions, model="gpt-4.1", handoffs=[billing],
              model_settings=ModelSettings(temperature=0.1))
          async def sort(question, context):
              return await Runner.run(triage, question, context=context)`,
      },
      "app.py#instructions",
      { "ctx.context.company": "Acme", input: "Hi" },
      {
        model: "gpt-4.1",
        temperature: 0.1,
        instructions: "You sort support tickets for Acme.",
        input: [user("Hi")],
        store: false,
        include: ["reasoning.encrypted_content"],
        tools: [
          {
            type: "function",
            name: "transfer_to_billing_desk",
            description: "Handoff to the Billing Desk agent to handle the request. Refunds.",
            parameters: { type: "object", properties: {}, required: [], additionalProperties: false },
            strict: true,
          },
        ],
      },
      { notices: saying("offers 1 tool") },
    ));

  test("a script's sample question gives way to the case's, in TypeScript", () =>
    expectRequest(
      {
        "app.ts": code`
          import { Agent, run } from "@openai/agents";
          const agent = new Agent({ name: "Triage", instructions: "You sort support tickets.", model: "gpt-4.1", modelSettings: { topP: 0.5 } });
          const result = await run(agent, "My parcel is late.");`,
      },
      "app.ts#agent.Triage.instructions",
      { input: "Hi" },
      { model: "gpt-4.1", top_p: 0.5, instructions: TEXT, input: [user("Hi")], store: false },
      { notices: saying("input takes its place") },
    ));
});

describe("Pydantic AI", () => {
  test("a system prompt, one that a decorator adds, and history", () =>
    expectRequest(
      {
        "app.py": code`
          from pydantic_ai import Agent, RunContext
          SYSTEM = "You sort support tickets."
          agent = Agent("openai-chat:gpt-4o", deps_type=str, system_prompt=SYSTEM, model_settings={"temperature": 0.3})
          @agent.system_prompt
          def add_name(ctx: RunContext[str]) -> str:
              return f"Customer: {ctx.deps}"
          async def sort(question, name, turns):
              return await agent.run(question, deps=name, message_history=turns)`,
      },
      "app.py#SYSTEM",
      { "ctx.deps": "Ann", question: "Hi", history },
      { model: "gpt-4o", temperature: 0.3, messages: [system(TEXT), system("Customer: Ann"), ...history, user("Hi")] },
      { header: ["ctx.deps", "question"] },
    ));

  test("each of several instructions is a message, and a text is stripped", () =>
    expectRequest(
      {
        "app.py": code`
          from pydantic_ai import Agent
          SYSTEM = "You sort support tickets. "
          agent = Agent("openai:gpt-4o", instructions=SYSTEM)
          @agent.instructions
          def brevity():
              return "Be brief."
          def sort(question):
              return agent.run_sync(question)`,
      },
      "app.py#SYSTEM",
      { input: "Hi" },
      { model: "gpt-4o", input: [system(TEXT), system("Be brief."), user("Hi")], store: false },
      { notices: saying("Responses") },
    ));
});

import { describe, expect, test } from "vitest";
import { parsePlace } from "../../src/prompts/place";
import { proposeSuite } from "../../src/suite/call/propose";
import { folderWith } from "../support/project";
import { assistant, code, expectRequest, saying, system, traced, user } from "./application";

const TEXT = "You sort support tickets.";
const messages = [system(TEXT), user("Hi")];
const question = { question: "Hi" };

describe("OpenAI's Chat Completions", () => {
  test("a FastAPI handler, with a client of another module and settings from the environment", () =>
    expectRequest(
      {
        "app/__init__.py": "",
        "app/prompts.py": `SYSTEM = "${TEXT}"\n`,
        "app/config.py": code`
          from pydantic_settings import BaseSettings
          class Settings(BaseSettings):
              model: str = "gpt-4o-mini"
              temperature: float = 0.2
          settings = Settings()`,
        "app/llm.py": "from openai import AsyncOpenAI\nclient = AsyncOpenAI(timeout=30)\n",
        "app/main.py": code`
          from fastapi import FastAPI
          from pydantic import BaseModel
          from . import prompts
          from .config import settings
          from .llm import client
          app = FastAPI()
          class Ticket(BaseModel):
              text: str
          @app.post("/sort")
          async def sort(ticket: Ticket):
              reply = await client.chat.completions.create(
                  model=settings.model, temperature=settings.temperature, seed=7,
                  messages=[{"role": "system", "content": prompts.SYSTEM}, {"role": "user", "content": ticket.text}])
              return reply.choices[0].message.content`,
      },
      "app/prompts.py#SYSTEM",
      { "ticket.text": "Hi" },
      { model: "gpt-4o-mini", temperature: 0.2, seed: 7, messages },
      { notices: saying("For the model, temperature, Burnish took the code's default") },
    ));

  test("a class that makes its client in __init__, and a wrapper that retries and passes keywords on", () =>
    expectRequest(
      {
        "app.py": code`
          import os, openai
          SYSTEM = "You sort support tickets."
          class Sorter:
              def __init__(self):
                  self.client = openai.OpenAI(api_key=os.environ["OPENAI_API_KEY"])
                  self.model = os.getenv("MODEL", "gpt-4o")
              def _complete(self, messages, **kwargs):
                  for attempt in range(3):
                      try:
                          return self.client.chat.completions.create(model=self.model, messages=messages, **kwargs)
                      except openai.RateLimitError:
                          continue
              def sort(self, question):
                  messages = [{"role": "system", "content": SYSTEM}, {"role": "user", "content": question}]
                  return self._complete(messages, max_tokens=50, response_format={"type": "json_object"})`,
      },
      "app.py#SYSTEM",
      question,
      { model: "gpt-4o", max_tokens: 50, response_format: { type: "json_object" }, messages },
      { notices: saying("For the model, Burnish took the code's default") },
    ));

  test("a call whose settings are bound by functools.partial", () =>
    expectRequest(
      {
        "app.py": code`
          from functools import partial
          from openai import OpenAI
          SYSTEM = "You sort support tickets."
          complete = partial(OpenAI().chat.completions.create, model="gpt-4o", temperature=0)
          def sort(question):
              return complete(messages=[{"role": "system", "content": SYSTEM}, {"role": "user", "content": question}])`,
      },
      "app.py#SYSTEM",
      question,
      { model: "gpt-4o", temperature: 0, messages },
    ));

  test("an Express handler in CommonJS", () =>
    expectRequest(
      {
        "prompts.js": `const SYSTEM = "${TEXT}";\nmodule.exports = { SYSTEM };\n`,
        "server.js": code`
          const express = require("express");
          const OpenAI = require("openai");
          const { SYSTEM } = require("./prompts");
          const openai = new OpenAI();
          const app = express();
          app.post("/sort", async (req, res) => {
            const { question } = req.body;
            if (!question) return res.status(400).end();
            res.json(await openai.chat.completions.create({
              model: process.env.MODEL || "gpt-4o", top_p: 0.5, stop: ["END"],
              messages: [{ role: "system", content: SYSTEM }, { role: "user", content: question }],
            }));
          });`,
      },
      "prompts.js#SYSTEM",
      question,
      { model: "gpt-4o", top_p: 0.5, stop: ["END"], messages },
      { notices: saying("For the model, Burnish took the code's default") },
    ));

  test("tsconfig paths, re-exports, and a wrapper that spreads its options", () =>
    expectRequest(
      {
        "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
        "src/prompts/sort.ts": `export const SYSTEM = "${TEXT}";\n`,
        "src/prompts/index.ts": 'export { SYSTEM as SORT_PROMPT } from "./sort.js";\n',
        "src/llm.ts": code`
          import OpenAI from "openai";
          const client = new OpenAI();
          export default async function ask(system: string, text: string, { model = "gpt-4o", ...rest }: Options = {}) {
            const messages = [{ role: "system" as const, content: system }, { role: "user" as const, content: text }];
            return client.chat.completions.create({ model, messages, temperature: 1, ...rest });
          }`,
        "src/route.ts": code`
          import ask from "@/llm";
          import { SORT_PROMPT } from "@/prompts";
          export const sort = (question: string) => ask(SORT_PROMPT, question, { temperature: 0.3 });`,
      },
      "src/prompts/sort.ts#SYSTEM",
      question,
      { model: "gpt-4o", temperature: 0.3, messages },
    ));

  test("a Pydantic model as the response format", () =>
    expectRequest(
      {
        "app.py": code`
          from openai import OpenAI
          from pydantic import BaseModel
          SYSTEM = "You sort support tickets."
          class Label(BaseModel):
              desk: str
          def sort(question):
              return OpenAI().beta.chat.completions.parse(model="gpt-4o", response_format=Label,
                  messages=[{"role": "system", "content": SYSTEM}, {"role": "user", "content": question}])`,
      },
      "app.py#SYSTEM",
      question,
      {
        model: "gpt-4o",
        messages,
        response_format: {
          type: "json_schema",
          json_schema: {
            name: "Label",
            strict: true,
            schema: {
              type: "object",
              title: "Label",
              properties: { desk: { type: "string", title: "Desk" } },
              required: ["desk"],
              additionalProperties: false,
            },
          },
        },
      },
    ));

  test("a tool that only some requests get is named", () =>
    expectRequest(
      {
        "app.py": code`
          from openai import OpenAI
          SYSTEM = "You sort support tickets."
          def tool(name):
              return {"type": "function", "function": {"name": name, "description": "Acts.", "parameters": {"type": "object"}}}
          def sort(question, is_admin):
              tools = [tool("look_up")]
              if is_admin:
                  tools.append(tool("refund"))
              return OpenAI().chat.completions.create(model="gpt-4o", tools=tools, tool_choice="required",
                  messages=[{"role": "system", "content": SYSTEM}, {"role": "user", "content": question}])`,
      },
      "app.py#SYSTEM",
      question,
      {
        model: "gpt-4o",
        messages,
        tool_choice: "required",
        tools: [
          { type: "function", function: { name: "look_up", description: "Acts.", parameters: { type: "object" } } },
        ],
      },
      { parts: ["prompt", "tool"], notices: saying("chooses the call's tools at run time", "offers 1 tool") },
    ));

  test("a model and a setting that only the running program has are named", () =>
    expectRequest(
      {
        "app.py": code`
          from openai import OpenAI
          SYSTEM = "You sort support tickets."
          def sort(question, config, **more):
              return OpenAI().chat.completions.create(model=config.model, temperature=config.heat, **more,
                  messages=[{"role": "system", "content": SYSTEM}, {"role": "user", "content": question}])`,
      },
      "app.py#SYSTEM",
      question,
      { model: "gpt-4o", messages },
      {
        model: "gpt-4o",
        notices: saying("known only at run time, as config.model", "sets temperature at run time", "from more"),
      },
    ));
});

describe("OpenAI's Responses", () => {
  test("instructions and a text, in Python", () =>
    expectRequest(
      {
        "app.py": code`
          from openai import OpenAI
          SYSTEM = "You sort support tickets."
          def sort(question, last_id):
              return OpenAI().responses.create(model="gpt-4.1", instructions=SYSTEM, input=question,
                  max_output_tokens=99, text={"format": {"type": "json_object"}}, previous_response_id=last_id)`,
      },
      "app.py#SYSTEM",
      { input: "Hi" },
      {
        model: "gpt-4.1",
        max_output_tokens: 99,
        text: { format: { type: "json_object" } },
        instructions: TEXT,
        input: [user("Hi")],
        store: false,
      },
      { notices: saying("also sets previous_response_id") },
    ));

  test("a list of messages and a tool of OpenAI's own, in TypeScript", () =>
    expectRequest(
      {
        "app.ts": code`
          import OpenAI from "openai";
          const SYSTEM = "You sort support tickets.";
          export const sort = (question: string) => new OpenAI().responses.create({
            model: "o4-mini", reasoning: { effort: "low" }, tools: [{ type: "web_search" }],
            input: [{ role: "developer", content: SYSTEM }, { role: "user", content: [{ type: "input_text", text: question }] }],
          });`,
      },
      "app.ts#SYSTEM",
      question,
      {
        model: "o4-mini",
        reasoning: { effort: "low" },
        input: [{ role: "developer", content: TEXT }, user("Hi")],
        store: false,
      },
      { notices: saying("tool web_search") },
    ));
});

describe("Anthropic", () => {
  test("a client for Bedrock, and an effort with no thinking", async () => {
    const source = code`
      from anthropic import AnthropicBedrock
      SYSTEM = "You sort support tickets."
      def sort(question):
          return AnthropicBedrock(aws_region="eu-west-1").messages.create(model="eu.anthropic.claude-sonnet-4-6",
              max_tokens=200, output_config={"effort": "low"}, system=SYSTEM, messages=[{"role": "user", "content": question}])`;
    const folder = folderWith({ "app.py": source });
    const { choices } = await proposeSuite(parsePlace("app.py#SYSTEM", folder.root), { near: folder.root });
    expect(choices.settings).toMatchObject({ provider: "bedrock", region: "eu-west-1", api: "messages" });
    await expectRequest({ "app.py": source }, "app.py#SYSTEM", question, {
      ...{ model: "eu.anthropic.claude-sonnet-4-6", max_tokens: 200, output_config: { effort: "low" } },
      ...{ system: TEXT, messages: [user("Hi")] },
    });
  });

  test("a system prompt in blocks and a prefilled reply, in Python", () =>
    expectRequest(
      {
        "app.py": code`
          import anthropic
          SYSTEM = "You sort support tickets."
          def sort(question):
              with anthropic.Anthropic().messages.stream(model="claude-sonnet-4-5", max_tokens=200, stop_sequences=["</desk>"],
                  system=[{"type": "text", "text": SYSTEM, "cache_control": {"type": "ephemeral"}}],
                  messages=[{"role": "user", "content": question}, {"role": "assistant", "content": "<desk>"}]) as stream:
                  return stream.get_final_text()`,
      },
      "app.py#SYSTEM",
      question,
      {
        model: "claude-sonnet-4-5",
        max_tokens: 200,
        stop_sequences: ["</desk>"],
        system: TEXT,
        messages: [user("Hi"), assistant("<desk>")],
      },
    ));

  test("a class with a forced tool, in TypeScript", () =>
    expectRequest(
      {
        "app.ts": code`
          import Anthropic from "@anthropic-ai/sdk";
          const SYSTEM = "You sort support tickets.";
          export class Sorter {
            private static readonly MODEL = "claude-haiku-4-5";
            constructor(private readonly client: Anthropic) {}
            sort(question: string) {
              return this.client.messages.create({
                model: Sorter.MODEL, max_tokens: 64, system: SYSTEM, messages: [{ role: "user", content: question }],
                tools: [{ name: "route", description: "Routes.", input_schema: { type: "object" } }],
                tool_choice: { type: "tool", name: "route" },
              });
            }
          }`,
      },
      "app.ts#SYSTEM",
      question,
      {
        model: "claude-haiku-4-5",
        max_tokens: 64,
        system: TEXT,
        messages: [user("Hi")],
        tools: [{ name: "route", description: "Routes.", input_schema: { type: "object" } }],
        tool_choice: { type: "tool", name: "route" },
      },
      { parts: ["prompt", "route"], notices: saying("offers 1 tool") },
    ));
});

test("Gemini on Vertex AI, with a Pydantic model and a budget for thinking", () =>
  expectRequest(
    {
      "app.py": code`
        from google import genai
        from google.genai import types
        from pydantic import BaseModel
        SYSTEM = "You sort support tickets."
        class Desk(BaseModel):
            urgent: bool = False
        def sort(question):
            return genai.Client(vertexai=True, project="depot", location="us-east5").models.generate_content(
                model="gemini-2.5-flash", contents=question, config=types.GenerateContentConfig(system_instruction=SYSTEM,
                    response_mime_type="application/json", response_schema=Desk, thinking_config=types.ThinkingConfig(thinking_budget=0)))`,
    },
    "app.py#SYSTEM",
    { input: "Hi" },
    {
      systemInstruction: { parts: [{ text: TEXT }] },
      contents: [{ role: "user", parts: [{ text: "Hi" }] }],
      generationConfig: {
        responseMimeType: "application/json",
        responseJsonSchema: {
          type: "object",
          title: "Desk",
          properties: { urgent: { type: "boolean", title: "Urgent", default: false } },
        },
        thinkingConfig: { thinkingBudget: 0 },
      },
    },
  ));

test.each([
  [
    "app.py",
    code`
      from google import genai
      from google.genai import types
      SYSTEM = "You sort support tickets."
      ROUTE = {"name": "route", "description": "Routes.", "parameters": {"type": "OBJECT", "properties": {"desk": {"type": "STRING", "nullable": True}}}}
      def sort(question):
          return genai.Client().models.generate_content(model="gemini-3-flash", contents=question, config=types.GenerateContentConfig(
              system_instruction=SYSTEM, tools=[types.Tool(function_declarations=[ROUTE]), {"google_search": {}}],
              thinking_config=types.ThinkingConfig(thinking_level=types.ThinkingLevel.LOW),
              tool_config=types.ToolConfig(function_calling_config=types.FunctionCallingConfig(mode="ANY"))))`,
  ],
  [
    "typed.py",
    code`
      from google import genai
      from google.genai import types
      SYSTEM = "You sort support tickets."
      DESK = types.Schema(type=types.Type.STRING, nullable=True)
      ROUTE = types.FunctionDeclaration(name="route", description="Routes.", parameters=types.Schema(type="OBJECT", properties={"desk": DESK}))
      def sort(question):
          return genai.Client().models.generate_content(model="gemini-3-flash", contents=question, config={
              "system_instruction": SYSTEM, "tools": [types.Tool(function_declarations=[ROUTE]), types.Tool(google_search=types.GoogleSearch())],
              "thinking_config": {"thinking_level": "LOW"}, "tool_config": {"function_calling_config": {"mode": "ANY"}}})`,
  ],
  [
    "app.ts",
    code`
      import { FunctionCallingConfigMode, GoogleGenAI, ThinkingLevel, Type } from "@google/genai";
      const SYSTEM = "You sort support tickets.";
      const parameters = { type: Type.OBJECT, properties: { desk: { type: Type.STRING, nullable: true } } };
      export const sort = (question: string) => new GoogleGenAI({}).models.generateContent({ model: "gemini-3-flash", contents: question, config: {
        systemInstruction: SYSTEM, thinkingConfig: { thinkingLevel: ThinkingLevel.LOW }, toolConfig: { functionCallingConfig: { mode: FunctionCallingConfigMode.ANY } },
        tools: [{ functionDeclarations: [{ name: "route", description: "Routes.", parameters }] }, { googleSearch: {} }] } });`,
  ],
])("Gemini's declarations of functions, and its SDK's enums, in %s", async (file, source) => {
  const { request, notices } = await traced({ [file]: source }, `${file}#SYSTEM`, { input: "Hi" });
  const parametersJsonSchema = { type: "object", properties: { desk: { type: ["string", "null"] } } };
  expect([request.tools, request.toolConfig, request.generationConfig]).toEqual([
    [{ functionDeclarations: [{ name: "route", description: "Routes.", parametersJsonSchema }] }],
    { functionCallingConfig: { mode: "ANY" } },
    { thinkingConfig: { thinkingLevel: "LOW" } },
  ]);
  expect(notices).toEqual(saying("provider's own", "offers 1 tool"));
});

describe("other clients", () => {
  const python = (imports, call) => ({
    "app.py": `${imports}\nSYSTEM = "${TEXT}"\ndef sort(question):\n    messages = [{"role": "system", "content": SYSTEM}, {"role": "user", "content": question}]\n    return ${call}\n`,
  });
  const script = (imports, call) => ({
    "app.ts": `${imports}\nconst SYSTEM = "${TEXT}";\nexport async function sort(question: string) {\n  const messages = [{ role: "system", content: SYSTEM }, { role: "user", content: question }];\n  return ${call};\n}\n`,
  });
  const gemini = [
    {
      systemInstruction: { parts: [{ text: TEXT }] },
      contents: [{ role: "user", parts: [{ text: "Hi" }] }],
      generationConfig: { temperature: 0.1, maxOutputTokens: 9 },
    },
  ];
  const ollama = [{ model: "llama3.2", temperature: 0.1, max_tokens: 9, messages }, "Ollama's own protocol"];
  const plain = [{ model: "gpt-4o", temperature: 0.1, messages }];

  test.for(
    Object.entries({
      LiteLLM: [
        python(
          "from litellm import completion",
          'completion("openai/gpt-4o", messages, temperature=0.1, num_retries=2)',
        ),
        ...plain,
      ],
      "Gemini in Python": [
        python(
          "from google import genai\nfrom google.genai import types",
          'genai.Client().models.generate_content(model="gemini-2.5-flash", contents=question, config=types.GenerateContentConfig(system_instruction=SYSTEM, temperature=0.1, max_output_tokens=9))',
        ),
        ...gemini,
      ],
      "Gemini's older SDK": [
        python(
          "import google.generativeai as genai",
          'genai.GenerativeModel("gemini-2.5-flash", system_instruction=SYSTEM, generation_config={"temperature": 0.1, "max_output_tokens": 9}).generate_content(question)',
        ),
        ...gemini,
      ],
      "Gemini in TypeScript": [
        script(
          'import { GoogleGenAI } from "@google/genai";',
          'new GoogleGenAI({}).models.generateContent({ model: "gemini-2.5-flash", contents: [{ role: "user", parts: [{ text: question }] }], config: { systemInstruction: SYSTEM, temperature: 0.1, maxOutputTokens: 9 } })',
        ),
        ...gemini,
      ],
      "Ollama in Python": [
        python("import ollama", 'ollama.chat("llama3.2", messages, options={"temperature": 0.1, "num_predict": 9})'),
        ...ollama,
      ],
      "Ollama in TypeScript": [
        script(
          'import ollama from "ollama";',
          'ollama.chat({ model: "llama3.2", messages, options: { temperature: 0.1, num_predict: 9 } })',
        ),
        ...ollama,
      ],
      requests: [
        python(
          "import requests",
          'requests.post("https://api.openai.com/v1/chat/completions", json={"model": "gpt-4o", "temperature": 0.1, "messages": messages})',
        ),
        ...plain,
      ],
      fetch: [
        script(
          "",
          'fetch("https://api.openai.com/v1/chat/completions", { method: "POST", body: JSON.stringify({ model: "gpt-4o", temperature: 0.1, messages }) })',
        ),
        ...plain,
      ],
      axios: [
        script(
          'import axios from "axios";',
          'axios.post("https://api.openai.com/v1/chat/completions", { model: "gpt-4o", temperature: 0.1, messages })',
        ),
        ...plain,
      ],
    }),
  )("%s", ([, [files, request, ...notices]]) =>
    expectRequest(files, `${Object.keys(files)[0]}#SYSTEM`, question, request, {
      header: [expect.stringMatching(/^(?:question|input)$/)],
      notices: saying(...notices),
    }),
  );

  test("a function that cannot be followed is named", () =>
    expectRequest(
      python("from acme_gateway import chat", "chat(messages=messages)"),
      "app.py#SYSTEM",
      question,
      { model: "gpt-4o", messages },
      { model: "gpt-4o", notices: saying("goes to chat() in app.py", "model is known only at run time") },
    ));
});

"""Records what the real SDKs send for the samples here, against a mock on loopback.

    pip install openai anthropic litellm langchain-openai openai-agents "pydantic-ai-slim[openai]"
    python -B record.py > expected.jsonl
"""

import json
import os
import sys
import threading
import warnings
from http.server import BaseHTTPRequestHandler, HTTPServer
from importlib.metadata import version

bodies = []


class Mock(BaseHTTPRequestHandler):
    def do_POST(self):
        bodies.append(json.loads(self.rfile.read(int(self.headers["content-length"]))))
        self.send_response(400)
        self.send_header("content-length", "0")
        self.end_headers()

    def log_message(self, *_):
        pass


server = HTTPServer(("127.0.0.1", 0), Mock)
threading.Thread(target=server.serve_forever, daemon=True).start()
URL = f"http://127.0.0.1:{server.server_port}"
os.environ.update(OPENAI_BASE_URL=URL, OPENAI_API_BASE=URL, OPENAI_API_KEY="mock")
os.environ.update(LITELLM_LOCAL_MODEL_COST_MAP="True", OPENAI_AGENTS_DISABLE_TRACING="1", LANGSMITH_TRACING="false")
warnings.simplefilter("ignore")
out, sys.stdout = sys.stdout, sys.stderr

import agents
import anthropic
import litellm
import openai
import pydantic_ai
from langchain_openai import ChatOpenAI

import functions
import models
import with_agents
import with_langchain
import with_pydantic_ai

MODEL = "gpt-4.1"
ASK = {"model": MODEL, "messages": [{"role": "user", "content": "Hello"}]}
client = openai.OpenAI()
claude = anthropic.Anthropic(base_url=URL, api_key="mock")
chat = ChatOpenAI(model=MODEL)


def record(kind, sdk, module, names, send, **call):
    for name in names.split():
        bodies.clear()
        try:
            send(getattr(module, name), **call)
        except Exception as error:
            if not bodies:
                print(sdk, name, call, repr(error)[:200])
        sent = {key: value for key, value in bodies[0].items() if key not in (*ASK, "stream", "max_tokens")} if bodies else None
        case = {"kind": kind, "sdk": sdk, "file": f"{module.__name__}.py", "of": name, "call": call, "sent": sent}
        print(json.dumps(case), file=out)


def run_agent(**settings):
    model = agents.OpenAIChatCompletionsModel(MODEL, openai.AsyncOpenAI())
    agents.Runner.run_sync(agents.Agent(name="Librarian", model=model, **settings), "Hello")


def run_pydantic_ai(**settings):
    pydantic_ai.Agent(f"openai-chat:{MODEL}", **settings).run_sync("Hello")


def pydantic_ai_output(model, method=None, **call):
    marker = pydantic_ai.NativeOutput if method == "native" else pydantic_ai.ToolOutput
    run_pydantic_ai(output_type=marker(model, **call) if method or call else model)


def pydantic_ai_registered(function):
    [tool] = [each for each in with_pydantic_ai.agent._function_toolset.tools.values() if each.function is function]
    run_pydantic_ai(tools=[tool])


packages = "pydantic openai anthropic litellm langchain-core langchain-openai openai-agents pydantic-ai-slim"
print(json.dumps({"versions": {name: version(name) for name in packages.split()}}), file=out)

MODELS = "Verdict Book Loan Topic Counts Edition"
OTHERS = "Review Fine Card Parcel"
PLAIN = "hours undocumented search shelve reserve order annotated register lend cramped noted greet count"

record("format", "openai", models, MODELS, lambda m: client.chat.completions.parse(**ASK, response_format=m))
record("tool", "openai", models, "Verdict Book Loan", lambda m: client.chat.completions.create(**ASK, tools=[openai.pydantic_function_tool(m)]))
record("tool", "openai", models, "DEFINED", lambda m: client.chat.completions.create(**ASK, tools=[m]))
record("format", "litellm", models, MODELS, lambda m: litellm.completion(**ASK, response_format=m))
record("tool", "litellm", models, "DEFINED", lambda m: litellm.completion(**ASK, tools=[m]))
record("format", "anthropic", models, MODELS, lambda m: claude.messages.parse(**ASK, max_tokens=9, output_format=m))
record("tool", "anthropic", functions, PLAIN, lambda f: claude.messages.create(**ASK, max_tokens=9, tools=[anthropic.beta_tool(f).to_dict()]))

structured = lambda m, **call: chat.with_structured_output(m, **call).invoke("Hello")
bound = lambda t, **call: chat.bind_tools([t], **call).invoke("Hello")
record("format", "langchain", models, f"{MODELS} Fine Card Quote Quotes TITLED", structured)
record("format", "langchain", models, "Book Quote TITLED", structured, strict=True)
record("format", "langchain", models, "Book", structured, strict=False)
record("format", "langchain", models, f"{MODELS} Quote TITLED", structured, method="function_calling")
record("format", "langchain", models, "Book", structured, method="function_calling", strict=True)
record("format", "langchain", models, "Verdict", structured, method="json_mode")
record("tool", "langchain", models, "Verdict Book Quote TITLED DEFINED", bound)
record("tool", "langchain", functions, PLAIN, bound)
record("tool", "langchain", functions, "search lend", bound, strict=True)
record("tool", "langchain", with_langchain, "search reserve hours rate score made", bound)

record("format", "openai-agents", models, f"{MODELS} {OTHERS} VERDICTS", lambda m: run_agent(output_type=m))
record("format", "openai-agents", models, "Book Counts", lambda m, strict: run_agent(output_type=agents.AgentOutputSchema(m, strict)), strict=False)
record("tool", "openai-agents", functions, PLAIN, lambda f: run_agent(tools=[agents.function_tool(f)]))
record("tool", "openai-agents", with_agents, "search hours reserve rate", lambda t: run_agent(tools=[t]))

record("format", "pydantic-ai", models, f"{MODELS} {OTHERS} VERDICTS Tagged", pydantic_ai_output)
record("format", "pydantic-ai", models, "Book Edition Tagged", pydantic_ai_output, name="answer", strict=True)
record("format", "pydantic-ai", models, "Verdict Book", pydantic_ai_output, method="native")
record("tool", "pydantic-ai", functions, PLAIN, lambda f: run_pydantic_ai(tools=[f]))
record("tool", "pydantic-ai", with_pydantic_ai, "search hours rate", pydantic_ai_registered)

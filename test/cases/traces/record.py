"""Writes the exports in this folder, by tracing one conversation with each real SDK. The model and the collectors are
a mock on loopback.

    pip install openai anthropic langchain-openai langsmith langfuse braintrust mlflow-skinny sqlalchemy alembic \
        opentelemetry-exporter-otlp-proto-http opentelemetry-instrumentation-openai-v2 "opentelemetry-util-genai<1" \
        openinference-instrumentation-openai openinference-instrumentation-anthropic
    python -B record.py
"""

import base64
import gzip
import json
import os
import subprocess
import sys
import tempfile
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

SYSTEM = "You answer for the Café Lumière help desk. The customer is on the gold plan."
ASKED = "Where is order 17?"
SCHEMA = {"type": "object", "properties": {"order": {"type": "integer"}}, "required": ["order"]}
TOOL = {"name": "track", "description": "Finds an order.", "parameters": SCHEMA}
CALL = {"id": "call_1", "type": "function", "function": {"name": "track", "arguments": '{"order": 17}'}}
CHAT = {
    "model": "gpt-4o-mini",
    "temperature": 0.2,
    "tools": [{"type": "function", "function": TOOL}],
    "messages": [
        {"role": "system", "content": SYSTEM},
        {"role": "user", "content": ASKED},
        {"role": "assistant", "content": None, "tool_calls": [CALL]},
        {"role": "tool", "tool_call_id": "call_1", "content": "In Leeds"},
    ],
}
MESSAGES = {
    "model": "claude-haiku-4-5",
    "max_tokens": 200,
    "system": SYSTEM,
    "tools": [{"name": "track", "description": "Finds an order.", "input_schema": SCHEMA}],
    "messages": [
        {"role": "user", "content": ASKED},
        {"role": "assistant", "content": [{"type": "tool_use", "id": "call_1", "name": "track", "input": {"order": 17}}]},
        {"role": "user", "content": [{"type": "tool_result", "tool_use_id": "call_1", "content": "In Leeds"}]},
    ],
}
RESPONSES = {
    "model": "gpt-4o-mini",
    "temperature": 0.2,
    "instructions": SYSTEM,
    "tools": [{"type": "function", **TOOL}],
    "input": [
        {"role": "user", "content": ASKED},
        {"type": "function_call", "call_id": "call_1", **CALL["function"]},
        {"type": "function_call_output", "call_id": "call_1", "output": "In Leeds"},
    ],
}
SAID = "It is in Leeds."
TOKENS = {"input_tokens": 9, "output_tokens": 5}
REPLIES = {
    "/v1/chat/completions": {
        "object": "chat.completion",
        "created": 1,
        "choices": [{"index": 0, "finish_reason": "stop", "message": {"role": "assistant", "content": SAID}}],
        "usage": {"prompt_tokens": 9, "completion_tokens": 5, "total_tokens": 14},
    },
    "/v1/messages": {
        "type": "message",
        "role": "assistant",
        "content": [{"type": "text", "text": SAID}],
        "stop_reason": "end_turn",
        "usage": TOKENS,
    },
    "/v1/responses": {
        "object": "response",
        "created_at": 1,
        "status": "completed",
        "output": [
            {
                "id": "m1",
                "type": "message",
                "role": "assistant",
                "status": "completed",
                "content": [{"type": "output_text", "text": SAID, "annotations": []}],
            }
        ],
    },
}
received = []


class Mock(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers.get("content-length", 0)))
        body = gzip.decompress(body) if self.headers.get("content-encoding") == "gzip" else body
        if self.path in REPLIES:
            reply = {"id": "r1", "model": json.loads(body)["model"], **REPLIES[self.path]}
        else:
            received.append((self.path, body))
            org = {"id": "o", "name": "o", "api_url": url, "proxy_url": url}
            reply = {"org_info": [org], "id": "p", "name": "p", "project": {"id": "p", "name": "p"}}
        self.send_response(200)
        self.send_header("content-type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(reply).encode())

    do_GET = do_PATCH = do_POST

    def log_message(self, *_):
        pass


def sent_to(suffix):
    return [body for path, body in received if path.endswith(suffix)]


def call_openai(client=None, responses=True):
    import openai

    client = client or openai.OpenAI()
    client.chat.completions.create(**CHAT)
    if responses:
        client.responses.create(**RESPONSES)


def call_anthropic(client=None):
    import anthropic

    (client or anthropic.Anthropic()).messages.create(**MESSAGES)


def otlp_lines():
    """As the collector's file exporter writes them: OTLP's JSON, in which an id is hexadecimal."""
    from google.protobuf.json_format import MessageToDict
    from opentelemetry.proto.collector.trace.v1.trace_service_pb2 import ExportTraceServiceRequest

    batches = [MessageToDict(ExportTraceServiceRequest.FromString(body)) for body in sent_to("/v1/traces")]
    for batch in batches:
        for span in (s for r in batch["resourceSpans"] for scope in r["scopeSpans"] for s in scope["spans"]):
            for key in {"traceId", "spanId", "parentSpanId"} & span.keys():
                span[key] = base64.b64decode(span[key]).hex()
    return batches


def traced_by(instrumentors, work):
    from opentelemetry.exporter.otlp.proto.http.trace_exporter import OTLPSpanExporter
    from opentelemetry.sdk.trace import TracerProvider
    from opentelemetry.sdk.trace.export import BatchSpanProcessor

    provider = TracerProvider()
    provider.add_span_processor(BatchSpanProcessor(OTLPSpanExporter(f"{url}/v1/traces")))
    for each in instrumentors:
        each().instrument(tracer_provider=provider)
    with provider.get_tracer("app").start_as_current_span("turn", attributes={"session.id": "chat-7"}):
        work()
    provider.shutdown()
    return otlp_lines()


def opentelemetry():
    os.environ["OTEL_SEMCONV_STABILITY_OPT_IN"] = "gen_ai_latest_experimental"
    os.environ["OTEL_INSTRUMENTATION_GENAI_CAPTURE_MESSAGE_CONTENT"] = "SPAN_ONLY"
    from opentelemetry.instrumentation.openai_v2 import OpenAIInstrumentor

    return traced_by([OpenAIInstrumentor], lambda: call_openai(responses=False))


def openinference():
    from openinference.instrumentation.anthropic import AnthropicInstrumentor
    from openinference.instrumentation.openai import OpenAIInstrumentor

    return traced_by([OpenAIInstrumentor, AnthropicInstrumentor], lambda: (call_openai(), call_anthropic()))


def langfuse():
    from langfuse import get_client, propagate_attributes
    from langfuse.openai import OpenAI

    with get_client().start_as_current_observation(name="turn"), propagate_attributes(session_id="chat-7"):
        call_openai(OpenAI())
    get_client().flush()
    return otlp_lines()


def langsmith():
    import anthropic
    import langsmith
    import openai
    from langchain_core.tracers import LangChainTracer
    from langchain_openai import ChatOpenAI
    from langsmith.wrappers import wrap_anthropic, wrap_openai

    client = langsmith.Client(auto_batch_tracing=False)
    with langsmith.tracing_context(enabled=True, client=client, metadata={"thread_id": "chat-7"}):
        call_openai(wrap_openai(openai.OpenAI()))
        call_anthropic(wrap_anthropic(anthropic.Anthropic()))
        tracer = LangChainTracer(client=client)
        model = ChatOpenAI(model=CHAT["model"], temperature=0.2).bind_tools(CHAT["tools"])
        model.invoke(CHAT["messages"], {"callbacks": [tracer], "metadata": {"thread_id": "chat-7"}})
        tracer.wait_for_futures()
    runs = {}
    for path, body in received:
        if "/runs" in path:
            run = {key: value for key, value in json.loads(body).items() if value is not None}
            run.get("extra", {}).pop("runtime", None)
            runs.setdefault(run["id"], {}).update(run)
    return runs.values()


def braintrust():
    import anthropic
    import braintrust
    import openai

    logger = braintrust.init_logger(project="p", async_flush=False)
    with logger.start_span("turn", metadata={"session_id": "chat-7"}, scores={"thumbs": 0}):
        call_openai(braintrust.wrap_openai(openai.OpenAI()))
        call_anthropic(braintrust.wrap_anthropic(anthropic.Anthropic()))
    logger.flush()
    spans = {}
    for row in (row for body in sent_to("/logs3") for row in json.loads(body)["rows"]):
        span = spans.setdefault(row["id"], {})
        for key, value in row.items():
            span[key] = {**span.get(key, {}), **value} if key in ("metadata", "metrics") else value
        span.pop("context", None)
    return spans.values()


def mlflow():
    import mlflow

    mlflow.set_tracking_uri(f"sqlite:///{tempfile.mkdtemp()}/traces.db")
    mlflow.openai.autolog()
    mlflow.anthropic.autolog()
    with mlflow.start_span("turn") as span:
        mlflow.update_current_trace(metadata={"mlflow.trace.session": "chat-7"})
        call_openai()
        call_anthropic()
    mlflow.flush_trace_async_logging()
    source = mlflow.entities.AssessmentSource("HUMAN", "customer")
    mlflow.log_feedback(trace_id=span.trace_id, name="thumbs", value=False, source=source)
    trace = mlflow.get_trace(span.trace_id).to_dict()
    trace["info"].pop("tags")
    trace["info"]["trace_metadata"] = {"mlflow.trace.session": trace["info"]["trace_metadata"]["mlflow.trace.session"]}
    return [trace]


TOOLS = [opentelemetry, openinference, langfuse, langsmith, braintrust, mlflow]

if len(sys.argv) == 1:
    # Each SDK patches the model's client, so each gets a process.
    for tool in TOOLS:
        subprocess.run([sys.executable, "-B", __file__, tool.__name__], check=True)
else:
    server = ThreadingHTTPServer(("127.0.0.1", 0), Mock)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    url = f"http://127.0.0.1:{server.server_port}"
    addresses = "ANTHROPIC_BASE_URL LANGFUSE_BASE_URL LANGSMITH_ENDPOINT BRAINTRUST_APP_URL BRAINTRUST_API_URL"
    keys = "OPENAI_API ANTHROPIC_API LANGFUSE_PUBLIC LANGFUSE_SECRET LANGSMITH_API BRAINTRUST_API"
    os.environ.update({name: url for name in addresses.split()}, OPENAI_BASE_URL=f"{url}/v1")
    os.environ.update({f"{name}_KEY": "none" for name in keys.split()}, MLFLOW_DISABLE_TELEMETRY="true")
    records = globals()[sys.argv[1]]()
    Path(__file__).with_name(f"{sys.argv[1]}.jsonl").write_text(
        "".join(f"{json.dumps(each, ensure_ascii=False)}\n" for each in records), encoding="utf-8"
    )

"""Runs gepa with its defaults on the job in a JSON file, and writes the winner's text to another file."""

import json
import sys
from pathlib import Path
from typing import Any
from urllib.request import ProxyHandler, Request, build_opener

import gepa
from gepa.adapters.default_adapter.default_adapter import DefaultAdapter, EvaluationResult
from gepa.strategies.proposal_sampling import PxNSampling


def optimize(job: dict[str, Any]) -> str:
    url, task = job["url"], job["task"]
    direct = build_opener(ProxyHandler({}))

    def grade(row: dict[str, Any], output: str) -> EvaluationResult:
        with direct.open(Request(f"{url}/grade", json.dumps({**row, "output": output}).encode())) as reply:
            graded = json.load(reply)
        return EvaluationResult(score=graded["score"], feedback=graded["feedback"])

    def endpoint(role: str, temperature: float, max_tokens: int) -> dict[str, Any]:
        return {"api_base": f"{url}/{role}/v1", "api_key": "none", "temperature": temperature, "max_tokens": max_tokens}

    width = job.get("width")
    result = gepa.optimize(
        seed_candidate={"prompt": task["prompt"]},
        trainset=task["train"],
        valset=task["validation"],
        adapter=DefaultAdapter(
            "openai/model", grade, litellm_batch_completion_kwargs=endpoint("task", 0, task["maxTokens"])
        ),
        reflection_lm="openai/model",
        reflection_lm_kwargs=endpoint("reflector", job["reflector"]["temperature"], job["reflector"]["maxTokens"]),
        max_metric_calls=job["calls"],
        seed=job["seed"],
        sampling_strategy=PxNSampling(width, width) if width else None,
    )
    return result.best_candidate["prompt"]


if __name__ == "__main__":
    Path(sys.argv[2]).write_text(optimize(json.loads(Path(sys.argv[1]).read_bytes())), encoding="utf-8")

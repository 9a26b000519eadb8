"""Records the run on standard input with the user's own wandb package, which has their login."""

import json
import sys
from pathlib import Path
from typing import Any


def record(given: dict[str, Any]) -> None:
    try:
        import wandb
    except ImportError:
        sys.exit("Python has no wandb. Run: pip install wandb")

    run = wandb.init(
        project=given["project"],
        entity=given.get("entity"),
        name=given["name"],
        config=given["params"],
        job_type=given["params"]["job"],
    )
    for score in given["curve"]:
        run.log({"best_validation": score})
    run.summary.update(given["metrics"])
    for name, text in given["files"].items():
        file = Path(run.dir, name)
        file.write_text(text, encoding="utf-8")
        run.save(str(file), base_path=run.dir, policy="end")
    run.finish()


record(json.loads(sys.stdin.buffer.read()))

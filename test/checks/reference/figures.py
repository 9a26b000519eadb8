"""Writes figures.json: what the usual tools give on these texts. Run it with jiwer, sacrebleu, rouge-score, nltk,
scipy and scikit-learn installed."""

import json
import random
from pathlib import Path

import jiwer
import sacrebleu
from nltk.translate.meteor_score import single_meteor_score
from rouge_score.rouge_scorer import RougeScorer
from scipy.stats import spearmanr
from sklearn.metrics import cohen_kappa_score, f1_score

PAIRS = [
    ("the parcel left the depot on Monday", "the parcel left our depot on Monday morning"),
    ("Refunds take 3-5 days, not 1,000.50!", "Refunds take 3-5 working days (not 1,000.50)."),
    ("no", "No"),
    ("", "something was expected"),
    ("yes yes yes yes yes yes", "yes it is"),
    ("Café crème & thé &amp; more 🙂", "café creme & the more 🙂"),
    ("two  spaces\nand a line-\nbreak", "two spaces and a line break"),
    ("she was running tests and shipped", "she runs a test and ships"),
    ("alpha beta gamma delta", "delta gamma beta alpha"),
]
WORDS = [
    "the",
    "a",
    "box",
    "boxes",
    "ships",
    "shipping",
    "late",
    "Late,",
    "today.",
    "don't",
    "4.5",
    "7",
    "(red)",
    "blue-green",
    "of",
]


class NoSynonyms:
    def synsets(self, _):
        return []


def figures(output, reference):
    rouge = RougeScorer(["rouge1", "rouge2", "rougeL"]).score(reference, output)
    row = {
        "wer": max(0, 1 - jiwer.wer(reference, output)),
        "cer": max(0, 1 - jiwer.cer(reference, output)),
        "sacrebleu": sacrebleu.sentence_bleu(output, [reference]).score / 100,
        "chrf": sacrebleu.sentence_chrf(output, [reference]).score / 100,
        **{f"rouge-{name[-1].lower()}": score.fmeasure for name, score in rouge.items()},
    }
    # NLTK leaves tokens to its caller.
    if (output + reference).replace(" ", "").isalpha():
        row["meteor"] = single_meteor_score(reference.split(), output.split(), wordnet=NoSynonyms())
    return {name: round(value, 9) for name, value in row.items()}


def agreement(size):
    truth = random.choices("012", k=size)
    given = [label if random.random() < 0.6 else random.choice("012") for label in truth]
    return {
        "truth": "".join(truth),
        "given": "".join(given),
        "kappa": cohen_kappa_score(truth, given),
        "f1": list(f1_score(truth, given, average=None)),
        "rho": spearmanr(list(map(int, truth)), list(map(int, given))).statistic,
    }


def text():
    return " ".join(random.choices(WORDS, k=random.randint(1, 12)))


random.seed(1)
texts = [[*pair, figures(*pair)] for pair in PAIRS + [(text(), text()) for _ in range(16)]]
rows = {"texts": texts, "labels": [agreement(size) for size in (12, 30, 60)]}
lists = [f'"{name}": [\n' + ",\n".join(json.dumps(row) for row in each) + "\n]" for name, each in rows.items()]
Path(__file__).with_name("figures.json").write_text("{" + ",\n".join(lists) + "}\n")

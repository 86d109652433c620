"""The command line: trains a model, or measures it on people whom it never saw."""
import argparse
import shutil
from collections.abc import Callable
from pathlib import Path

import numpy as np

from . import forecaster, recordings, stager, validation
from .recordings import Recording

ROOT = Path(__file__).resolve().parents[2]
# Trains without some people, and writes the weights under a resource root.
Trainer = Callable[[list[str], Path], None]


def _forecaster(found: list[Recording], seed: int) -> Trainer:
    rng = np.random.default_rng(seed)
    examples = [(r.person, forecaster.examples(r, rng)) for r in found]

    def train(without: list[str], root: Path) -> None:
        network = forecaster.train([e for person, e in examples if person not in without], np.random.default_rng(seed))
        network.save(root / "org/upstate/agent/forecast/forecaster.bin")

    return train


def _stager(found: list[Recording], seed: int) -> Trainer:
    rng = np.random.default_rng(seed)
    examples = [(r.person, stager.examples(r, rng)) for r in found]

    def train(without: list[str], root: Path) -> None:
        kept = [e for person, e in examples if person not in without]
        for i in range(stager.NETWORKS):
            network = stager.train(kept, np.random.default_rng([seed, i]))
            network.save(root / f"org/upstate/agent/staging/stager-{i}.bin")

    return train


def main() -> None:
    parser = argparse.ArgumentParser(prog="upstate_training", description=__doc__)
    parser.add_argument("action", choices=["train", "train-folds", "validate"],
                        help="write the shipped weights; write weights without each person; replay with those")
    parser.add_argument("model", choices=["forecaster", "stager"])
    parser.add_argument("--data", type=Path, default=ROOT.parent / "shared/data", help="the public data")
    parser.add_argument("--folds", type=Path, default=ROOT / "target/folds", help="where the folds' weights go")
    parser.add_argument("--groups", type=int, help="leave people out in this many groups, to save time")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    if not (args.data / "sleep/index.tsv").is_file():
        parser.error(f"{args.data} holds no sleep/index.tsv; name the public data with --data")
    if args.groups is not None and args.groups < 2:
        parser.error(f"--groups must be 2 or more, not {args.groups}")

    everything = recordings.load(args.data)
    is_forecaster = args.model == "forecaster"
    measured = [r for r in everything if set(r.uses) & ({"phase"} if is_forecaster else {"gate", "awake"})]
    folds = args.folds.resolve() / args.model
    # In order of length, so that the few long recordings fall into different groups.
    people = list(dict.fromkeys(r.person for r in sorted(measured, key=lambda r: -len(r.stages())) if r.is_open))
    if args.action == "validate":
        if not all((folds / person).is_dir() for person in people):
            parser.error(f"{folds} lacks the weights of some folds; run train-folds first")
        (validation.phase if is_forecaster else validation.gate)(measured, validation.Replay(ROOT / "upstate", folds))
        return
    if is_forecaster:
        train = _forecaster([r for r in measured if r.is_open], args.seed)
    else:
        train = _stager([r for r in everything if r.is_open], args.seed)
    if args.action == "train":
        train([], ROOT / "edge-agent/src/main/resources")
        return
    count = min(args.groups or len(people), len(people))
    for number in range(count):
        group = people[number::count]
        print(f"{number + 1} of {count}: without {', '.join(group)}", flush=True)
        train(group, folds / group[0])
        for person in group[1:]:
            shutil.copytree(folds / group[0], folds / person, dirs_exist_ok=True)


if __name__ == "__main__":
    main()

"""Round long numbers as far as the ratios allow: python searches/shorten.py ARCHIVE [PROBLEM...].

An archive ranks ratios to six decimals, and then prefers the shorter instance. So each record is searched
again from the archive, with a tolerance of what its ratio can lose before the sixth decimal changes.
"""

import json
import re
import sys
from pathlib import Path

import worstcase

LONG = re.compile(r"\d{9}")
EVALS = 12_000
LEAST_TOLERANCE = 1.5e-7
"""Only a tolerance above the default moves an instance away from its ties."""


def main(archive, *problems):
    for path in sorted(Path(archive).rglob("n*.json")):
        record = json.loads(path.read_text())
        problem, name, n, ratio = (record[key] for key in ("problem", "heuristic", "n", "ratio"))
        if (problem in problems or not problems) and LONG.search(json.dumps(record["instance"])):
            spare = ratio - (round(ratio, 6) - 5e-7)
            found = worstcase.search(
                problem,
                name,
                n,
                params=record["params"],
                evals=EVALS,
                seed=1,
                tolerance=max(spare, LEAST_TOLERANCE),
                archive=archive,
                from_archive=True,
                timeout=None,
            )
            print(f"{problem} {name}, n = {n}: {ratio:.7f} to {found.ratio:.7f}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])

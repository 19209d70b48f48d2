"""Copies the files that the estimate is fitted on into a folder, in batches.

The argument is the folder. They are of the kinds that `samples.py` takes, but never the same files: the estimate is
judged on those.
"""

import shutil
import sys
from itertools import islice
from pathlib import Path

from samples import FILES_OF_A_KIND, KINDS, small_files, unchanged

BATCHES = 2
FILES_OF_A_BATCH = 40
# Photographs and screenshots, from Debian's gimp-help-en.
SCREENSHOTS = (Path("/usr/share/gimp"), "**/*.png", unchanged)


def main() -> None:
    folder = Path(sys.argv[1])
    shutil.rmtree(folder, ignore_errors=True)
    for kind, source in {**KINDS, "screenshots": SCREENSHOTS}.items():
        files = list(islice(small_files(*source), FILES_OF_A_KIND, FILES_OF_A_KIND + BATCHES * FILES_OF_A_BATCH))
        if not files:
            print(f"No {kind}: {source[0]} has too few of {source[1]}", file=sys.stderr)
        for number, (_, data) in enumerate(files):
            batch = folder / str(number % BATCHES)
            batch.mkdir(parents=True, exist_ok=True)
            (batch / f"{kind}-{number}").write_bytes(data)


if __name__ == "__main__":
    main()

import pickle
from pathlib import Path

import pytest

RELEASES = ["67f1a96", "cd628c3"]  # oldest first


def since(release):
    """A fixture that opens each file of this release and of the later ones."""
    commits = RELEASES[RELEASES.index(release) :]
    names = [f"{commit}-{stage}" for commit in commits for stage in ("fresh", "used")]

    @pytest.fixture(params=names)
    def opened(request):
        file = Path(__file__).with_name(f"{request.param}.pickle")
        return pickle.loads(file.read_bytes())

    return opened


old = since("67f1a96")
stored = since("cd628c3")  # the first release with chains from rules, and fits

import pickle
from pathlib import Path

import pytest

FILES = sorted(Path(__file__).parent.glob("*.pickle"))
WITH_CHAINS = [path for path in FILES if not path.name.startswith("67f1a96")]


@pytest.fixture(params=FILES, ids=lambda path: path.stem)
def file(request):
    return request.param


@pytest.fixture
def old(file):
    """The samples, as any release pickled them."""
    return pickle.loads(file.read_bytes())


@pytest.fixture(params=WITH_CHAINS, ids=lambda path: path.stem)
def stored(request):
    """The same, without the first release, which had no chains from rules or fits."""
    return pickle.loads(request.param.read_bytes())

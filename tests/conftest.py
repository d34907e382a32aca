import os

import pytest
from hypothesis import HealthCheck, settings

# Test processes run side by side, and a pool of threads in each would only fight for the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture
def cedent(capsys, monkeypatch, tmp_path):
    """The command line, run in a scratch folder."""
    from tests.support.inputs import Cedent

    monkeypatch.chdir(tmp_path)
    return Cedent(capsys)

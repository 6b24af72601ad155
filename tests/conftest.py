import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

import hullfatigue
from hullfatigue.cli import main
from hullfatigue_server import _core
from hullfatigue_server.methods.spectral.calculation import damage
from tests.servers import running_server

settings.register_profile("seeded", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def client():
    with hullfatigue.Client() as embedded:
        yield embedded


@pytest.fixture(scope="session")
def server():
    with running_server() as started:
        yield started


@pytest.fixture(scope="session")
def remote(server):
    with hullfatigue.Client(server.address) as connected:
        yield connected


@pytest.fixture(scope="session")
def dask_cluster():
    from tests.clusters import running_cluster  # noqa: PLC0415 (Dask is slow to import)

    with running_cluster(2) as started:
        yield started


@pytest.fixture(scope="session")
def cluster(dask_cluster):
    with hullfatigue.Cluster(dask_cluster.address) as connected:
        yield connected


@pytest.fixture(params=["client", "remote"])
def either(request):
    """The embedded client, and then the remote one."""
    return request.getfixturevalue(request.param)


@pytest.fixture(params=_core.supported_instruction_sets(), ids=lambda choice: choice.name)
def instruction_set(request):
    """Each build of the kernels that this processor can run, for the embedded client."""
    usual = _core.active_instruction_set()
    switch_to(request.param)
    yield request.param
    switch_to(usual)


def switch_to(instruction_set):
    _core.use_instruction_set(instruction_set)
    # A table keeps the rounding of the kernels that fitted it.
    damage.TABLES.clear()


@pytest.fixture
def cli():
    """Runs the command line in this process. A traceback fails the test."""
    return lambda *words: CliRunner().invoke(main, [str(word) for word in words], catch_exceptions=False)

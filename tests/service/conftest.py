import pytest


@pytest.fixture
def refused_start(cli):
    """The message of a `serve` that does not start."""

    def message(*flags):
        outcome = cli("serve", "--listen", "127.0.0.1:0", *flags)
        assert outcome.exit_code == 3
        return outcome.stderr

    return message

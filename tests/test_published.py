import pytest

from tests.published import PAGE, page, publications


@pytest.mark.parametrize("publication", publications(), ids=lambda module: module.__name__.rpartition(".")[2])
def test_published_figures_are_reproduced(client, publication):
    figures = list(publication.figures(client))
    assert figures
    assert [figure for figure in figures if not figure.agrees] == []


def test_the_validation_page_is_current(client):
    assert PAGE.read_text(encoding="utf-8") == page(client), "run `python -m tests.published`"

from hullfatigue.v1.catalog_pb2 import CatalogResponse
from hullfatigue_server import catalog
from hullfatigue_server.calls.fields import Fields


def list_catalog(request: Fields) -> CatalogResponse:
    search = request.message.search.lower()
    response = CatalogResponse(
        sn_curves=[curve for name, curve in catalog.sn_curves().items() if search in name.lower()],
        scatters=[scatter for name, scatter in catalog.scatters().items() if search in name.lower()],
        scf_tables=[table for name, table in catalog.scf_tables().items() if search in name.lower()],
    )
    return request.call.finish(response, method="catalog", edition="built-in data")


HANDLERS = {"Catalog": list_catalog}

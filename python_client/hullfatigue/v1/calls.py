"""The client's calls. Generated from proto/ by tools/generate_stubs.py."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Unpack

if TYPE_CHECKING:
    from collections.abc import AsyncIterable, AsyncIterator, Iterable, Iterator

    from hullfatigue.v1 import inputs, outputs


class Calls:
    """A method for each RPC."""

    def call(self, method: str, request: Any) -> Any:
        raise NotImplementedError

    def stream(self, method: str, requests: Any) -> Any:
        raise NotImplementedError

    def catalog(self, **request: Unpack[inputs.CatalogRequest]) -> outputs.CatalogResponse:
        'The built-in S-N curves and scatter diagrams, each with its source.'
        return self.call('catalog', request)

    def spectral(self, **request: Unpack[inputs.SpectralRequest]) -> outputs.SpectralResponse:
        'Long-term damage, life and verdict of each detail, from its RAOs and a scatter diagram.'
        return self.call('spectral', request)

    def stream_spectral(self, requests: Iterable[inputs.StreamSpectralRequest]) -> Iterator[outputs.StreamSpectralResponse]:
        'The same for any number of details, a batch at a time. Each batch gets one response, in order.'
        return self.stream('stream_spectral', requests)

    def short_term(self, **request: Unpack[inputs.ShortTermRequest]) -> outputs.ShortTermResponse:
        'Stress statistics and damage rate of each detail in one sea state.'
        return self.call('short_term', request)

    def springing(self, **request: Unpack[inputs.SpringingRequest]) -> outputs.SpringingResponse:
        "The factor by which springing raises each detail's damage, from rigid and flexible RAOs."
        return self.call('springing', request)

    def spectrum_damage(self, **request: Unpack[inputs.SpectrumDamageRequest]) -> outputs.SpectrumDamageResponse:
        "Statistics of the caller's stress spectra, and their damage by each estimator."
        return self.call('spectrum_damage', request)


class AsyncCalls:
    """A method for each RPC."""

    async def call(self, method: str, request: Any) -> Any:
        raise NotImplementedError

    def stream(self, method: str, requests: Any) -> Any:
        raise NotImplementedError

    async def catalog(self, **request: Unpack[inputs.CatalogRequest]) -> outputs.CatalogResponse:
        'The built-in S-N curves and scatter diagrams, each with its source.'
        return await self.call('catalog', request)

    async def spectral(self, **request: Unpack[inputs.SpectralRequest]) -> outputs.SpectralResponse:
        'Long-term damage, life and verdict of each detail, from its RAOs and a scatter diagram.'
        return await self.call('spectral', request)

    def stream_spectral(self, requests: Iterable[inputs.StreamSpectralRequest] | AsyncIterable[inputs.StreamSpectralRequest]) -> AsyncIterator[outputs.StreamSpectralResponse]:
        'The same for any number of details, a batch at a time. Each batch gets one response, in order.'
        return self.stream('stream_spectral', requests)

    async def short_term(self, **request: Unpack[inputs.ShortTermRequest]) -> outputs.ShortTermResponse:
        'Stress statistics and damage rate of each detail in one sea state.'
        return await self.call('short_term', request)

    async def springing(self, **request: Unpack[inputs.SpringingRequest]) -> outputs.SpringingResponse:
        "The factor by which springing raises each detail's damage, from rigid and flexible RAOs."
        return await self.call('springing', request)

    async def spectrum_damage(self, **request: Unpack[inputs.SpectrumDamageRequest]) -> outputs.SpectrumDamageResponse:
        "Statistics of the caller's stress spectra, and their damage by each estimator."
        return await self.call('spectrum_damage', request)

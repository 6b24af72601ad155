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

    def abs_1996(self, **request: Unpack[inputs.Abs1996Request]) -> outputs.Abs1996Response:
        'Damage over 20 years of details amidships under hull-girder bending.'
        return self.call('abs_1996', request)

    def abs_2017(self, **request: Unpack[inputs.Abs2017Request]) -> outputs.Abs2017Response:
        'Damage, life and verdict of details in the upper flange of the hull, hatch corners among them.'
        return self.call('abs_2017', request)

    def abs_insert_plate(self, **request: Unpack[inputs.AbsInsertPlateRequest]) -> outputs.AbsInsertPlateResponse:
        'The least extent of the insert plate at each hatch corner.'
        return self.call('abs_insert_plate', request)

    def abs_hydrostatic_balance(self, **request: Unpack[inputs.AbsHydrostaticBalanceRequest]) -> outputs.AbsHydrostaticBalanceResponse:
        "Whether a seakeeping model's hydrostatics agree with the trim and stability booklet."
        return self.call('abs_hydrostatic_balance', request)

    def catalog(self, **request: Unpack[inputs.CatalogRequest]) -> outputs.CatalogResponse:
        'The built-in S-N curves, scatter diagrams and SCF tables, each with its source.'
        return self.call('catalog', request)

    def csr_bc(self, **request: Unpack[inputs.CsrBcRequest]) -> outputs.CsrBcResponse:
        'Damage, life and verdict of welded details, from their hot-spot stresses in each load case.'
        return self.call('csr_bc', request)

    def csr_bc_motions(self, **request: Unpack[inputs.CsrBcMotionsRequest]) -> outputs.CsrBcMotionsResponse:
        'Roll, pitch and the accelerations of the whole ship in a loading condition.'
        return self.call('csr_bc_motions', request)

    def csr_bc_accelerations(self, **request: Unpack[inputs.CsrBcAccelerationsRequest]) -> outputs.CsrBcAccelerationsResponse:
        'Accelerations at points, in each load case.'
        return self.call('csr_bc_accelerations', request)

    def csr_bc_girder_loads(self, **request: Unpack[inputs.CsrBcGirderLoadsRequest]) -> outputs.CsrBcGirderLoadsResponse:
        'Wave bending moments and shear force at sections.'
        return self.call('csr_bc_girder_loads', request)

    def csr_bc_sea_pressure(self, **request: Unpack[inputs.CsrBcSeaPressureRequest]) -> outputs.CsrBcSeaPressureResponse:
        'Sea pressure at points on the weather side below the waterline.'
        return self.call('csr_bc_sea_pressure', request)

    def csr_bc_cargo_pressure(self, **request: Unpack[inputs.CsrBcCargoPressureRequest]) -> outputs.CsrBcCargoPressureResponse:
        'Pressure of dry bulk cargo at points in a hold.'
        return self.call('csr_bc_cargo_pressure', request)

    def dnv_plus(self, **request: Unpack[inputs.DnvPlusRequest]) -> outputs.DnvPlusResponse:
        'Damage, life and verdict of stiffener-frame connections, deck details and shell plating.'
        return self.call('dnv_plus', request)

    def dnv_tabulated_scf(self, **request: Unpack[inputs.DnvTabulatedScfRequest]) -> outputs.DnvTabulatedScfResponse:
        'The factors of Tables 8-4 and 8-5.'
        return self.call('dnv_tabulated_scf', request)

    def dnv_mesh_scf(self, **request: Unpack[inputs.DnvMeshScfRequest]) -> outputs.DnvMeshScfResponse:
        'The factor from a t x t mesh and a 50 x 50 mm mesh of the same connection (8.2).'
        return self.call('dnv_mesh_scf', request)

    def dnv_screening(self, **request: Unpack[inputs.DnvScreeningRequest]) -> outputs.DnvScreeningResponse:
        'Scales the stress at a frame that has a fine mesh to other frames (5.7).'
        return self.call('dnv_screening', request)

    def hot_spot_stress(self, **request: Unpack[inputs.HotSpotStressRequest]) -> outputs.HotSpotStressResponse:
        'The stress at a weld toe, from surface stresses ahead of it.'
        return self.call('hot_spot_stress', request)

    def principal_stress(self, **request: Unpack[inputs.PrincipalStressRequest]) -> outputs.PrincipalStressResponse:
        "The principal stress within 45 degrees of the weld's normal."
        return self.call('principal_stress', request)

    def nominal_stress(self, **request: Unpack[inputs.NominalStressRequest]) -> outputs.NominalStressResponse:
        "The nominal stress at a hot spot, from a coarse model's stresses at 1.5 and 2.5 frame spacings."
        return self.call('nominal_stress', request)

    def stress_concentration(self, **request: Unpack[inputs.StressConcentrationRequest]) -> outputs.StressConcentrationResponse:
        'A stress concentration factor, from hot-spot and nominal stress or as a product of factors.'
        return self.call('stress_concentration', request)

    def hull_girder_mode(self, **request: Unpack[inputs.HullGirderModeRequest]) -> outputs.HullGirderModeResponse:
        'The 2-node vertical mode of a free-free, non-uniform Timoshenko beam.'
        return self.call('hull_girder_mode', request)

    def spectral(self, **request: Unpack[inputs.SpectralRequest]) -> outputs.SpectralResponse:
        'Long-term damage, life and verdict of each detail, from its RAOs and a scatter diagram.'
        return self.call('spectral', request)

    def stream_spectral(self, requests: Iterable[inputs.StreamSpectralRequest]) -> Iterator[outputs.StreamSpectralResponse]:
        'The same for any number of details, a batch at a time. Each batch gets one response, in order.'
        return self.stream('stream_spectral', requests)

    def short_term(self, **request: Unpack[inputs.ShortTermRequest]) -> outputs.ShortTermResponse:
        'Stress statistics and damage rate of each detail in one sea state.'
        return self.call('short_term', request)

    def isclass(self, **request: Unpack[inputs.IsclassRequest]) -> outputs.IsclassResponse:
        'Damage, life and verdict of each detail by sections 2 to 4, with the mean-stress correction.'
        return self.call('isclass', request)

    def isclass_tank_pressure(self, **request: Unpack[inputs.IsclassTankPressureRequest]) -> outputs.IsclassTankPressureResponse:
        'Pressure of the liquid on the boundary of a tank (2.4).'
        return self.call('isclass_tank_pressure', request)

    def isclass_ore_loads(self, **request: Unpack[inputs.IsclassOreLoadsRequest]) -> outputs.IsclassOreLoadsResponse:
        'Pressure and shear of ore on the plating of a hold (2.6).'
        return self.call('isclass_ore_loads', request)

    def isclass_model_balance(self, **request: Unpack[inputs.IsclassModelBalanceRequest]) -> outputs.IsclassModelBalanceResponse:
        'Whether the loads on the global model are in balance (2.7.1).'
        return self.call('isclass_model_balance', request)

    def monitoring(self, **request: Unpack[inputs.MonitoringRequest]) -> outputs.MonitoringResponse:
        'Damage so far and remaining life of each gauge, from its measured stress. Send a long record in pieces, in order of time, each with the state of the one before.'
        return self.call('monitoring', request)

    def call_progress(self, **request: Unpack[inputs.CallProgressRequest]) -> outputs.CallProgressResponse:
        'The steps of a call that this server is calculating. Both are 0 for any other, or one that has no steps.'
        return self.call('call_progress', request)

    def rainflow(self, **request: Unpack[inputs.RainflowRequest]) -> outputs.RainflowResponse:
        'Counts a history to ASTM E1049, with no binning. Given an S-N curve, also sums its damage.'
        return self.call('rainflow', request)

    def stream_rainflow(self, requests: Iterable[inputs.StreamRainflowRequest]) -> Iterator[outputs.StreamRainflowResponse]:
        'The same for a history of any length, a piece at a time. Each piece gets one response, with the totals so far.'
        return self.stream('stream_rainflow', requests)

    def merge_rainflow(self, **request: Unpack[inputs.MergeRainflowRequest]) -> outputs.RainflowResponse:
        'Joins consecutive pieces that were counted apart. The totals are exactly those of the whole history.'
        return self.call('merge_rainflow', request)

    def histogram_damage(self, **request: Unpack[inputs.HistogramDamageRequest]) -> outputs.HistogramDamageResponse:
        'Miner damage of ranges that are already counted.'
        return self.call('histogram_damage', request)

    def springing(self, **request: Unpack[inputs.SpringingRequest]) -> outputs.SpringingResponse:
        "The factor by which springing raises each detail's damage, from rigid and flexible RAOs."
        return self.call('springing', request)

    def springing_screening(self, **request: Unpack[inputs.SpringingScreeningRequest]) -> outputs.SpringingScreeningResponse:
        'Whether the ship is susceptible to springing, and so needs the detailed analysis.'
        return self.call('springing_screening', request)

    def time_domain(self, **request: Unpack[inputs.TimeDomainRequest]) -> outputs.TimeDomainResponse:
        'Long-term damage, life and verdict of each detail, from a stress record for each sea state and heading.'
        return self.call('time_domain', request)

    def voyage(self, **request: Unpack[inputs.VoyageRequest]) -> outputs.VoyageResponse:
        'Damage so far and remaining life of each detail, from its RAOs and a log of sea states.'
        return self.call('voyage', request)

    def wave_loads(self, **request: Unpack[inputs.WaveLoadsRequest]) -> outputs.WaveLoadsResponse:
        'Hydrostatics, motions and hull-girder loads of one loading condition at one speed.'
        return self.call('wave_loads', request)

    def weibull(self, **request: Unpack[inputs.WeibullRequest]) -> outputs.WeibullResponse:
        'Damage, life and verdict from the stress range at a given exceedance.'
        return self.call('weibull', request)

    def permissible_range(self, **request: Unpack[inputs.PermissibleRangeRequest]) -> outputs.PermissibleRangeResponse:
        'The inverse: the stress range at which the damage equals the limit.'
        return self.call('permissible_range', request)

    def spectrum_damage(self, **request: Unpack[inputs.SpectrumDamageRequest]) -> outputs.SpectrumDamageResponse:
        "Statistics of the caller's stress spectra, and their damage by each estimator."
        return self.call('spectrum_damage', request)

    def simulate(self, **request: Unpack[inputs.SimulateRequest]) -> outputs.SimulateResponse:
        'Rainflow damage of a seeded Gaussian stress history, beside what each estimator makes of its spectrum.'
        return self.call('simulate', request)


class AsyncCalls:
    """A method for each RPC."""

    async def call(self, method: str, request: Any) -> Any:
        raise NotImplementedError

    def stream(self, method: str, requests: Any) -> Any:
        raise NotImplementedError

    async def abs_1996(self, **request: Unpack[inputs.Abs1996Request]) -> outputs.Abs1996Response:
        'Damage over 20 years of details amidships under hull-girder bending.'
        return await self.call('abs_1996', request)

    async def abs_2017(self, **request: Unpack[inputs.Abs2017Request]) -> outputs.Abs2017Response:
        'Damage, life and verdict of details in the upper flange of the hull, hatch corners among them.'
        return await self.call('abs_2017', request)

    async def abs_insert_plate(self, **request: Unpack[inputs.AbsInsertPlateRequest]) -> outputs.AbsInsertPlateResponse:
        'The least extent of the insert plate at each hatch corner.'
        return await self.call('abs_insert_plate', request)

    async def abs_hydrostatic_balance(self, **request: Unpack[inputs.AbsHydrostaticBalanceRequest]) -> outputs.AbsHydrostaticBalanceResponse:
        "Whether a seakeeping model's hydrostatics agree with the trim and stability booklet."
        return await self.call('abs_hydrostatic_balance', request)

    async def catalog(self, **request: Unpack[inputs.CatalogRequest]) -> outputs.CatalogResponse:
        'The built-in S-N curves, scatter diagrams and SCF tables, each with its source.'
        return await self.call('catalog', request)

    async def csr_bc(self, **request: Unpack[inputs.CsrBcRequest]) -> outputs.CsrBcResponse:
        'Damage, life and verdict of welded details, from their hot-spot stresses in each load case.'
        return await self.call('csr_bc', request)

    async def csr_bc_motions(self, **request: Unpack[inputs.CsrBcMotionsRequest]) -> outputs.CsrBcMotionsResponse:
        'Roll, pitch and the accelerations of the whole ship in a loading condition.'
        return await self.call('csr_bc_motions', request)

    async def csr_bc_accelerations(self, **request: Unpack[inputs.CsrBcAccelerationsRequest]) -> outputs.CsrBcAccelerationsResponse:
        'Accelerations at points, in each load case.'
        return await self.call('csr_bc_accelerations', request)

    async def csr_bc_girder_loads(self, **request: Unpack[inputs.CsrBcGirderLoadsRequest]) -> outputs.CsrBcGirderLoadsResponse:
        'Wave bending moments and shear force at sections.'
        return await self.call('csr_bc_girder_loads', request)

    async def csr_bc_sea_pressure(self, **request: Unpack[inputs.CsrBcSeaPressureRequest]) -> outputs.CsrBcSeaPressureResponse:
        'Sea pressure at points on the weather side below the waterline.'
        return await self.call('csr_bc_sea_pressure', request)

    async def csr_bc_cargo_pressure(self, **request: Unpack[inputs.CsrBcCargoPressureRequest]) -> outputs.CsrBcCargoPressureResponse:
        'Pressure of dry bulk cargo at points in a hold.'
        return await self.call('csr_bc_cargo_pressure', request)

    async def dnv_plus(self, **request: Unpack[inputs.DnvPlusRequest]) -> outputs.DnvPlusResponse:
        'Damage, life and verdict of stiffener-frame connections, deck details and shell plating.'
        return await self.call('dnv_plus', request)

    async def dnv_tabulated_scf(self, **request: Unpack[inputs.DnvTabulatedScfRequest]) -> outputs.DnvTabulatedScfResponse:
        'The factors of Tables 8-4 and 8-5.'
        return await self.call('dnv_tabulated_scf', request)

    async def dnv_mesh_scf(self, **request: Unpack[inputs.DnvMeshScfRequest]) -> outputs.DnvMeshScfResponse:
        'The factor from a t x t mesh and a 50 x 50 mm mesh of the same connection (8.2).'
        return await self.call('dnv_mesh_scf', request)

    async def dnv_screening(self, **request: Unpack[inputs.DnvScreeningRequest]) -> outputs.DnvScreeningResponse:
        'Scales the stress at a frame that has a fine mesh to other frames (5.7).'
        return await self.call('dnv_screening', request)

    async def hot_spot_stress(self, **request: Unpack[inputs.HotSpotStressRequest]) -> outputs.HotSpotStressResponse:
        'The stress at a weld toe, from surface stresses ahead of it.'
        return await self.call('hot_spot_stress', request)

    async def principal_stress(self, **request: Unpack[inputs.PrincipalStressRequest]) -> outputs.PrincipalStressResponse:
        "The principal stress within 45 degrees of the weld's normal."
        return await self.call('principal_stress', request)

    async def nominal_stress(self, **request: Unpack[inputs.NominalStressRequest]) -> outputs.NominalStressResponse:
        "The nominal stress at a hot spot, from a coarse model's stresses at 1.5 and 2.5 frame spacings."
        return await self.call('nominal_stress', request)

    async def stress_concentration(self, **request: Unpack[inputs.StressConcentrationRequest]) -> outputs.StressConcentrationResponse:
        'A stress concentration factor, from hot-spot and nominal stress or as a product of factors.'
        return await self.call('stress_concentration', request)

    async def hull_girder_mode(self, **request: Unpack[inputs.HullGirderModeRequest]) -> outputs.HullGirderModeResponse:
        'The 2-node vertical mode of a free-free, non-uniform Timoshenko beam.'
        return await self.call('hull_girder_mode', request)

    async def spectral(self, **request: Unpack[inputs.SpectralRequest]) -> outputs.SpectralResponse:
        'Long-term damage, life and verdict of each detail, from its RAOs and a scatter diagram.'
        return await self.call('spectral', request)

    def stream_spectral(self, requests: Iterable[inputs.StreamSpectralRequest] | AsyncIterable[inputs.StreamSpectralRequest]) -> AsyncIterator[outputs.StreamSpectralResponse]:
        'The same for any number of details, a batch at a time. Each batch gets one response, in order.'
        return self.stream('stream_spectral', requests)

    async def short_term(self, **request: Unpack[inputs.ShortTermRequest]) -> outputs.ShortTermResponse:
        'Stress statistics and damage rate of each detail in one sea state.'
        return await self.call('short_term', request)

    async def isclass(self, **request: Unpack[inputs.IsclassRequest]) -> outputs.IsclassResponse:
        'Damage, life and verdict of each detail by sections 2 to 4, with the mean-stress correction.'
        return await self.call('isclass', request)

    async def isclass_tank_pressure(self, **request: Unpack[inputs.IsclassTankPressureRequest]) -> outputs.IsclassTankPressureResponse:
        'Pressure of the liquid on the boundary of a tank (2.4).'
        return await self.call('isclass_tank_pressure', request)

    async def isclass_ore_loads(self, **request: Unpack[inputs.IsclassOreLoadsRequest]) -> outputs.IsclassOreLoadsResponse:
        'Pressure and shear of ore on the plating of a hold (2.6).'
        return await self.call('isclass_ore_loads', request)

    async def isclass_model_balance(self, **request: Unpack[inputs.IsclassModelBalanceRequest]) -> outputs.IsclassModelBalanceResponse:
        'Whether the loads on the global model are in balance (2.7.1).'
        return await self.call('isclass_model_balance', request)

    async def monitoring(self, **request: Unpack[inputs.MonitoringRequest]) -> outputs.MonitoringResponse:
        'Damage so far and remaining life of each gauge, from its measured stress. Send a long record in pieces, in order of time, each with the state of the one before.'
        return await self.call('monitoring', request)

    async def call_progress(self, **request: Unpack[inputs.CallProgressRequest]) -> outputs.CallProgressResponse:
        'The steps of a call that this server is calculating. Both are 0 for any other, or one that has no steps.'
        return await self.call('call_progress', request)

    async def rainflow(self, **request: Unpack[inputs.RainflowRequest]) -> outputs.RainflowResponse:
        'Counts a history to ASTM E1049, with no binning. Given an S-N curve, also sums its damage.'
        return await self.call('rainflow', request)

    def stream_rainflow(self, requests: Iterable[inputs.StreamRainflowRequest] | AsyncIterable[inputs.StreamRainflowRequest]) -> AsyncIterator[outputs.StreamRainflowResponse]:
        'The same for a history of any length, a piece at a time. Each piece gets one response, with the totals so far.'
        return self.stream('stream_rainflow', requests)

    async def merge_rainflow(self, **request: Unpack[inputs.MergeRainflowRequest]) -> outputs.RainflowResponse:
        'Joins consecutive pieces that were counted apart. The totals are exactly those of the whole history.'
        return await self.call('merge_rainflow', request)

    async def histogram_damage(self, **request: Unpack[inputs.HistogramDamageRequest]) -> outputs.HistogramDamageResponse:
        'Miner damage of ranges that are already counted.'
        return await self.call('histogram_damage', request)

    async def springing(self, **request: Unpack[inputs.SpringingRequest]) -> outputs.SpringingResponse:
        "The factor by which springing raises each detail's damage, from rigid and flexible RAOs."
        return await self.call('springing', request)

    async def springing_screening(self, **request: Unpack[inputs.SpringingScreeningRequest]) -> outputs.SpringingScreeningResponse:
        'Whether the ship is susceptible to springing, and so needs the detailed analysis.'
        return await self.call('springing_screening', request)

    async def time_domain(self, **request: Unpack[inputs.TimeDomainRequest]) -> outputs.TimeDomainResponse:
        'Long-term damage, life and verdict of each detail, from a stress record for each sea state and heading.'
        return await self.call('time_domain', request)

    async def voyage(self, **request: Unpack[inputs.VoyageRequest]) -> outputs.VoyageResponse:
        'Damage so far and remaining life of each detail, from its RAOs and a log of sea states.'
        return await self.call('voyage', request)

    async def wave_loads(self, **request: Unpack[inputs.WaveLoadsRequest]) -> outputs.WaveLoadsResponse:
        'Hydrostatics, motions and hull-girder loads of one loading condition at one speed.'
        return await self.call('wave_loads', request)

    async def weibull(self, **request: Unpack[inputs.WeibullRequest]) -> outputs.WeibullResponse:
        'Damage, life and verdict from the stress range at a given exceedance.'
        return await self.call('weibull', request)

    async def permissible_range(self, **request: Unpack[inputs.PermissibleRangeRequest]) -> outputs.PermissibleRangeResponse:
        'The inverse: the stress range at which the damage equals the limit.'
        return await self.call('permissible_range', request)

    async def spectrum_damage(self, **request: Unpack[inputs.SpectrumDamageRequest]) -> outputs.SpectrumDamageResponse:
        "Statistics of the caller's stress spectra, and their damage by each estimator."
        return await self.call('spectrum_damage', request)

    async def simulate(self, **request: Unpack[inputs.SimulateRequest]) -> outputs.SimulateResponse:
        'Rainflow damage of a seeded Gaussian stress history, beside what each estimator makes of its spectrum.'
        return await self.call('simulate', request)

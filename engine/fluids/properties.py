"""Properties derived from a state, with a refusal for each that is undefined there."""

from dataclasses import dataclass

from engine.errors import NoSolution
from engine.exponents import PhaseData, joule_thomson, one_phase, volume_fractions
from engine.fluids.model import Constants, Fluid, Phase, State
from engine.fluids.pure import PureFluid


@dataclass(frozen=True)
class Properties:
    fluid: Fluid
    state: State

    @property
    def one_phase(self) -> PhaseData:
        if self.state.phase is Phase.TWO_PHASE:
            raise NoSolution(
                "this property is undefined in two phases; use n and Lambda, or give a T just "
                "off saturation for one phase's value"
            )
        return self.state.phases[0]

    @property
    def k(self) -> float:
        return one_phase(self.state.p, self.state.T, self.one_phase).k

    @property
    def Z(self) -> float:
        return self.state.p / (self.state.rho * self.fluid.R * self.state.T)

    @property
    def quality(self) -> float:
        if self.state.phase is Phase.SUPERCRITICAL:
            raise NoSolution(
                "a supercritical fluid is neither liquid nor vapour; ask for its phase"
            )
        return self.state.x

    @property
    def void_fraction(self) -> float:
        two_phase = self.state.phase is Phase.TWO_PHASE
        return volume_fractions(self.state.phases)[1] if two_phase else self.quality

    @property
    def joule_thomson(self) -> float:
        state = self.state
        if state.phase is Phase.TWO_PHASE and isinstance(self.fluid, PureFluid):
            return state.Lambda * state.T / state.p  # it stays on the saturation line
        return joule_thomson(self.one_phase)

    @property
    def T_sat(self) -> float:
        try:
            return self.fluid.state(self.state.p, x=0).T
        except NoSolution as error:
            reason = "it does not boil at this pressure; give one between its triple and critical"
            raise NoSolution(f"{reason} points", "p") from error

    @property
    def constants(self) -> Constants:
        if len(self.fluid.components) > 1:
            raise NoSolution(
                "this constant is known for one substance only; ask for each component"
            )
        return self.fluid.components[0][0]

"""Everything that one worker process shares between requests, wired in one place."""

from pathlib import Path

from sellthrough import InputError, Parameters
from sellthrough.policies import PolicyName
from sellthrough.warm_up import warm_up
from sellthrough_service.config import EXAMPLES, load_sets
from sellthrough_service.errors import ConfigError
from sellthrough_service.metrics import Metrics
from sellthrough_service.policy_cache import PolicyCache
from sellthrough_service.pool import Pool

PRECOMPUTED: tuple[PolicyName, ...] = ("optimal", "deterministic")


class Engine:
    def __init__(self, cache_mb: int) -> None:
        self.metrics = Metrics()
        # Two pools, so that no price waits behind a simulation.
        self.pricing = Pool("pricing", threads=2, capacity=64)
        self.studies = Pool("simulations", threads=2, capacity=8)
        self.policies = PolicyCache(self.pricing, self.metrics, cache_mb * 2**20)
        self.sets: dict[str, Parameters] = {}

    def start(self, config: Path | None) -> None:
        """Solve every configured set, and compile all that a request could need."""
        path = config or EXAMPLES
        self.sets = load_sets(path)
        warm_up()
        for name, parameters in self.sets.items():
            try:
                for policy in PRECOMPUTED:
                    self.policies.pin(parameters, policy)
            except InputError as error:
                raise ConfigError(f"{path}: {error.within('parameter_sets', name)}") from None

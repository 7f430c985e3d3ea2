"""Everything that one worker process shares between requests, wired in one place."""

import logging
import time
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor

from sellthrough import InputError, Parameters
from sellthrough.warm_up import warm_up
from sellthrough_service.db.connecting import DEFAULT_URL
from sellthrough_service.db.database import Database
from sellthrough_service.metrics import Metrics
from sellthrough_service.pool import Pool
from sellthrough_service.pricing.queue import PriceQueue
from sellthrough_service.sets.named import NamedSets
from sellthrough_service.sets.policy_cache import PRECOMPUTED, PolicyCache

_SECONDS_BETWEEN_REPORTS = 5
_log = logging.getLogger(__name__)


class Engine:
    def __init__(self, cache_mb: int, database: str = DEFAULT_URL) -> None:
        self.metrics = Metrics()
        # A pool for each, so that no price from a solved set waits behind a solve or a simulation.
        self.pricing = Pool("pricing", threads=2, capacity=64)
        self.studies = Pool("simulations", threads=2, capacity=8)
        self.histories = Pool("histories", threads=2, capacity=8)
        solving = Pool("solves", threads=2, capacity=64)
        self.policies = PolicyCache(solving, self.metrics, cache_mb * 2**20)
        self.queue = PriceQueue(self.pricing)
        self.database = Database(database)
        self.named = NamedSets(self.database, self.policies)

    @property
    def sets(self) -> Mapping[str, Parameters]:
        return self.named.serving

    def start(self, sets: Mapping[str, Parameters], threads: int) -> None:
        """Solve every named set, and compile all that a request could need."""
        warm_up()
        reported = time.monotonic()
        # The first fault in the file's order is raised, and the solves not yet begun are dropped.
        with ThreadPoolExecutor(threads, "start") as executor:
            for done, _ in enumerate(executor.map(self._pin, sets, sets.values()), 1):
                if done == len(sets) or time.monotonic() > reported + _SECONDS_BETWEEN_REPORTS:
                    _log.info("Solved %d of %d parameter sets.", done, len(sets))
                    reported = time.monotonic()
        self.named.start(sets)

    def _pin(self, name: str, parameters: Parameters) -> None:
        try:
            for policy in PRECOMPUTED:
                self.policies.pin(parameters, policy)
        except InputError as error:
            # No policy was asked for here, so the fault is the whole set's.
            raise InputError(error.detail, "parameter_sets", name) from None

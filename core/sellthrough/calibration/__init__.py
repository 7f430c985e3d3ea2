"""From past sales to parameter sets."""

from sellthrough.calibration.results import Calibration
from sellthrough.demand import FormulaKind
from sellthrough.history import History


def calibrate(history: History, *, kind: FormulaKind = "exponential") -> Calibration:
    """Fit each series, with the others' help. Raises `InputError` if none can be fitted."""
    raise NotImplementedError

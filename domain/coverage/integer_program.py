"""Solves an integer program with HiGHS, which is loaded only when there is something to solve."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from math import inf
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import highspy

_OPTIONS: dict[str, bool | int | float | str] = {
    "output_flag": False,
    "threads": 1,
    "random_seed": 0,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 0.0,
    # These programs are settled at or near the root, where the aids below cost more than they save.
    "mip_detect_symmetry": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
_SHORTLIST = 300
"""How many variables are tried first. It changes the speed, never the cost of the answer."""
_TOLERANCE = 1e-6


class Program:
    """Variables are known by their index, and run from zero to a limit."""

    def __init__(self, seconds: float) -> None:
        self.proven = True
        self._seconds = seconds
        self._most: list[int] = []
        self._rows: list[tuple[Mapping[int, int], float, float]] = []

    def variable(self, most: int = 1) -> int:
        self._most.append(most)
        return len(self._most) - 1

    def require(self, terms: Mapping[int, int], *, least: float = -inf, most: float = inf) -> None:
        self._rows.append((terms, least, most))

    def minimise(self, costs: Mapping[int, float]) -> list[int] | None:
        """Each variable's value, or None if time ran out before any answer.

        The program is solved first with fractions allowed, which is quick and often comes out whole. If not,
        that gives a floor, and for each variable the least that using it adds (its reduced cost). An answer
        from the cheapest variables then rules out all those that add more than it is above the floor.
        """
        highs = self._load(costs)
        if not self._run(highs):
            return None
        relaxed = highs.getSolution()
        if all(abs(value - round(value)) < _TOLERANCE for value in relaxed.col_value):
            return [round(value) for value in relaxed.col_value]
        floor, adds = highs.getInfo().objective_function_value, list(relaxed.col_dual)
        tried = max(0.0, sorted(adds)[_SHORTLIST]) if len(adds) > _SHORTLIST else inf
        values = self._search(costs, [add <= tried + _TOLERANCE for add in adds])
        gap = inf if values is None else sum(cost * values[v] for v, cost in costs.items()) - floor
        if not any(tried + _TOLERANCE < add <= gap + _TOLERANCE for add in adds):
            return values
        return self._search(costs, [add <= gap + _TOLERANCE for add in adds]) or values

    def _search(self, costs: Mapping[int, float], allowed: Sequence[bool]) -> list[int] | None:
        highs = self._load(costs, allowed)
        return [round(value) for value in highs.getSolution().col_value] if self._run(highs) else None

    def _load(self, costs: Mapping[int, float], allowed: Sequence[bool] = ()) -> "highspy.Highs":
        """In whole numbers and with only the allowed variables or, if none are named, in fractions."""
        import highspy

        model = highspy.HighsLp()
        rows, model.row_lower_, model.row_upper_ = map(list, zip(*self._rows, strict=True))
        model.num_col_, model.num_row_ = len(self._most), len(rows)
        model.col_cost_ = [costs.get(variable, 0) for variable in range(len(self._most))]
        model.col_lower_ = [0.0] * len(self._most)
        model.col_upper_ = [most if not allowed or allowed[v] else 0.0 for v, most in enumerate(self._most)]
        model.integrality_ = [highspy.HighsVarType.kInteger] * len(allowed)
        model.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
        model.a_matrix_.start_ = [0, *accumulate(map(len, rows))]
        model.a_matrix_.index_ = [variable for terms in rows for variable in terms]
        model.a_matrix_.value_ = [factor for terms in rows for factor in terms.values()]

        highs = highspy.Highs()  # type: ignore[no-untyped-call]
        options = _OPTIONS | {"time_limit": float(self._seconds), "presolve": "on" if allowed else "off"}
        for name, value in options.items():
            if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
                raise RuntimeError(f"HiGHS refused the option {name}={value}.")
        highs.passModel(model)
        return highs

    def _run(self, highs: "highspy.Highs") -> bool:
        """Whether there is an answer to read."""
        import highspy

        highs.run()
        status, statuses = highs.getModelStatus(), highspy.HighsModelStatus
        if status == statuses.kTimeLimit:
            self.proven = False
        elif status not in (statuses.kOptimal, statuses.kInfeasible):
            raise RuntimeError(f"HiGHS failed: {highs.modelStatusToString(status)}.")
        return highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible

"""Deciding typed laws: each of several goals gets a verdict, and a false one a table if it can.

The status is that of all goals together, so one that fails decides it.

1. Each goal is tried alone, for a short time.
2. Unless one has failed, they are tried together, for the one proof that the status needs.
3. If that has decided it, the goals that are still open share the time that is left.
"""

from __future__ import annotations

import math
import time
from collections.abc import Mapping
from contextlib import suppress
from copy import copy

from uprover.check.model import check_model
from uprover.errors import CheckError, InappropriateError
from uprover.limits import Limits
from uprover.logic.problem import Problem, each_goal
from uprover.prover.decide import decide
from uprover.prover.plan import Options
from uprover.result import Result
from uprover.status import Status

_WITHOUT_A_LIMIT = 10.0
"""Seconds for the first round, and for the last."""
_TABLE_SIZES = range(1, 7)
_TABLE_EFFORT = 100


def decide_laws(problem: Problem, limits: Limits, options: Options) -> Result:
    """Raises what `decide` does."""
    if sum(statement.role == "conjecture" for statement in problem.statements) < 2:
        return _decide(problem, limits, options)
    goals = each_goal(problem)
    verdicts = _in_turn(goals, _share(limits, 0.25), options)
    failed = [verdict for verdict in verdicts.values() if verdict.proved is False]
    if failed:
        first = next((verdict for verdict in failed if verdict.model), failed[0])
        model = first.model and first.model._replace(problem=problem)
        result = Result(first.status, first.name, model=model, statistics=first.statistics)
        result.saturation = first.saturation
    else:
        result = _decide(_hinted(problem, verdicts), limits, options)
    still_open = {name: goal for name, goal in goals.items() if verdicts[name].proved is None}
    for name, goal in still_open.items():
        verdicts[name] = _following(result, goal) or verdicts[name]
    if result.proved is False:
        slow = {name: goals[name] for name in goals if verdicts[name].status is Status.TIMEOUT}
        verdicts |= _in_turn(slow, _share(limits, 0.8), options)
    result.goals = verdicts
    result.statistics["seconds"] = round(limits.elapsed(), 3)
    return result


def _decide(problem: Problem, limits: Limits, options: Options) -> Result:
    result = decide(problem, limits, options)
    if result.saturation and result.status is Status.COUNTER_SATISFIABLE and options == Options():
        from uprover.models.find import find_model

        found = find_model(problem, _share(limits, 0.5), _TABLE_SIZES, _TABLE_EFFORT)
        found.statistics = result.statistics | found.statistics
        return found if found.model else result
    return result


def _share(limits: Limits, fraction: float) -> Limits:
    part, left = copy(limits), limits.remaining()
    part.deadline = time.monotonic() + (_WITHOUT_A_LIMIT if left == math.inf else fraction * left)
    return part


def _in_turn(goals: Mapping[str, Problem], limits: Limits, options: Options) -> dict[str, Result]:
    """Each goal has an equal share of the time that those before it have left."""
    verdicts = {}
    for done, (name, goal) in enumerate(goals.items()):
        try:
            verdicts[name] = _decide(goal, _share(limits, 1 / (len(goals) - done)), options)
        except InappropriateError as error:
            verdicts[name] = Result(error.status, goal.name, reason=str(error))
    return verdicts


def _hinted(problem: Problem, verdicts: Mapping[str, Result]) -> Problem:
    """The joint proof can follow those that are known."""
    from uprover.prover.hints import lemmas_in

    proofs = (verdict.proof for verdict in verdicts.values())
    hints = [hint for proof in proofs if proof for hint in lemmas_in(proof).clauses]
    return problem._replace(hints=(*problem.hints, *hints))


def _following(result: Result, goal: Problem) -> Result | None:
    """What the evidence for all goals shows of one."""
    if result.proved:
        return Result(result.status, result.name, proof=result.proof)
    if result.model:
        with suppress(CheckError):
            model = result.model._replace(problem=goal)
            return Result(check_model(model), result.name, model=model)
    return None

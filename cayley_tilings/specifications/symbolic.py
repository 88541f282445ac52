"""What is left to sympy: functions in several variables, and rules of kinds that are not ours."""

from __future__ import annotations

from typing import Any

import sympy
from comb_spec_searcher import CombinatorialSpecification
from comb_spec_searcher.exception import TaylorExpansionError
from comb_spec_searcher.utils import taylor_expand
from sympy.core.function import AppliedUndef

from cayley_tilings.support.budget import checkpoint

_Specification = CombinatorialSpecification[Any, Any]


def linear_function(specification: _Specification) -> Any:
    """The root's function in all its variables, for the rules of an insertion encoding. They are
    linear, and call each function at finitely many monomials."""
    rules = {specification.get_function(rule.comb_class).func: rule for rule in specification}

    def right_side(call: Any) -> Any:
        checkpoint()
        equation = rules[call.func].get_equation(specification.get_function)
        return equation.rhs.xreplace(dict(zip(equation.lhs.args, call.args, strict=True)))

    calls, sides = [specification.get_function(specification.root)], []
    for call in calls:
        side = right_side(call)
        atoms = [other for other in side.atoms(AppliedUndef) if not rules[other.func].children]
        sides.append(side.xreplace({atom: right_side(atom) for atom in atoms}))
        calls += sorted(sides[-1].atoms(AppliedUndef) - set(calls), key=str)
    names = {call: sympy.Dummy() for call in calls}
    equations = [(call - side).xreplace(names) for call, side in zip(calls, sides, strict=True)]
    (solution,) = sympy.linsolve(equations, list(names.values()))
    return sympy.factor(solution[0])


def power_series_solution(specification: _Specification) -> Any:
    """The root's function by `sympy.solve`, or None. Productive rules have only one solution in
    which every function is a power series that starts as its class does, so that one is right."""
    if specification.number_of_cvs():
        return None
    equations = list(specification.get_equations())
    rules = {specification.get_function(rule.comb_class): rule for rule in specification}
    if any(equation.atoms(AppliedUndef) - set(rules) for equation in equations):
        return None
    order = 1 + max(rule.comb_class.minimum_size_of_object() for rule in specification)

    def fits(function: Any, rule: Any) -> bool:
        checkpoint()
        try:
            found = taylor_expand(function, order)
        except TaylorExpansionError:
            return False
        return bool(found == [rule.count_objects_of_size(n) for n in range(order + 1)])

    for solution in sympy.solve(equations, list(rules), dict=True, cubics=False, quartics=False):
        if all(f in solution and fits(solution[f], rule) for f, rule in rules.items()):
            return sympy.simplify(solution[specification.get_function(specification.root)])
    return None

"""Single edits to a certificate's formulas and their proofs, and a judge of the formulas."""

import copy
import re
from math import factorial

from flint import fmpq, fmpq_poly, fmpz_poly
from sympy import Poly, symbols, sympify

from cayley_tilings.checker.formulas import FORMULAS

_NUMBER_OR_NODE = re.compile(r"[0-9]+|[uv]|(?<= )[+-](?= )")
_OTHER = {"u": "v", "v": "u", "+": "-", "-": "+"}


def places(holder, key):
    yield holder, key
    if isinstance(data := holder[key], (dict, list)):
        for inner in data if isinstance(data, dict) else range(len(data)):
            yield from places(data, inner)


def edited(data, part, random):
    """A copy in which one number, sign, variable or entry under one of these keys is changed."""
    key = random.choice([key for key in part if key in data])
    data = {**data, key: copy.deepcopy(data[key])}
    holder, key = random.choice(list(places(data, key))[1:])
    value = holder[key]
    if type(value) is int:
        holder[key] += random.choice([-1, 1])
    elif isinstance(key, str) and key.endswith(("]", ")")) and random.random() < 0.3:
        holder[_changed(key, random)] = holder.pop(key)
    elif isinstance(value, str):
        holder[key] = _changed(value, random)
    else:
        del holder[key]
    return data


def _changed(text, random):
    if not (found := list(_NUMBER_OR_NODE.finditer(text))):
        return f"{text} + 1"
    one = random.choice(found)
    new = _OTHER.get(one[0]) or str(abs(int(one[0]) + random.choice([-1, 1])))
    return text[: one.start()] + new + text[one.end() :]


def formulas_hold(data, terms):
    """Whether every formula agrees with these terms, by arithmetic that is not the checker's."""
    length = len(terms)
    ordinary = fmpq_poly(terms)
    exponential = fmpq_poly([fmpq(a, factorial(n)) for n, a in enumerate(terms)])

    def is_root(rows, series, length=length):
        total = sum(fmpq_poly(row) * series.pow_trunc(k, length) for k, row in enumerate(rows))
        return not total.truncate(length)

    def holds(key, formula):
        if key == "function":
            return is_root([-fmpz_poly(formula["numerator"]), formula["denominator"]], ordinary)
        if key == "recurrence":
            weights = [_in("n", weight) for weight in formula["weights"]]
            return not any(
                sum(weight.eval(n) * terms[n - lag] for lag, weight in enumerate(weights))
                for n in range(formula["from"], length)
            )
        if key == "exponential_function":
            e = fmpq_poly([fmpq(1, factorial(n)) for n in range(length)])
            g = _series(formula.get("exponent", "0"), e, e, length) / formula.get("divisor", 1)
            w = sum(g.pow_trunc(k, length) / factorial(k) for k in range(length))
            top, bottom = (_series(formula[x], e, w, length) for x in ("numerator", "denominator"))
            series = exponential.derivative() if formula.get("order") else exponential
            return is_root([-top, bottom], series, length - 1)
        return is_root(formula, ordinary if key == "equation" else exponential)

    return all(holds(key, data[key]) for key in FORMULAS if key in data)


def _in(names, text):
    variables = symbols(names, seq=True)
    return Poly(sympify(text, {str(x): x for x in variables}), *variables)


def _series(text, e, w, length):
    return sum(
        int(c) * (e.pow_trunc(j, length) * w.pow_trunc(k, length)).left_shift(i)
        for (i, j, k), c in _in("x E W", text).terms()
    ) + fmpq_poly([])

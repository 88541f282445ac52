"""Time the formulas of algebraic classes, and far terms beside those of Av(231).

python benchmarks/algebraic.py
"""

from run import measure

from cayley_tilings import Av

CLASSES = ["123", "111_123", "123_2131", "1213_321", "1121_321"]
QUESTIONS = ["minimal_polynomial", "growth_rate", "asymptotics", "recurrence"]
FAR = 10_000


def ask(basis, question, *arguments):
    answer = getattr(Av(basis), question)(*arguments)
    return lambda: answer if question == "count" else None


def main():
    print("Seconds from the basis to each answer\n")
    print(f"{'':12}" + "".join(f"{question:>20}" for question in QUESTIONS))
    for basis in CLASSES:
        seconds = (measure(ask, basis, question)[0] for question in QUESTIONS)
        print(f"{basis:12}" + "".join(f"{one:20.2f}" for one in seconds))
    (walk, _, first), (search, _, second) = (measure(ask, b, "count", FAR) for b in ("123", "231"))
    assert first == second
    print(f"\nSize {FAR:,}: Av(123) {walk:.2f} s, Av(231) {search:.2f} s")


if __name__ == "__main__":
    main()

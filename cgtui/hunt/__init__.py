"""Looks for a real run that breaks a rule's claim.

1. `scripts` lets the real loop and a real line search run, while a script makes up f and g wherever they ask.
2. `climbing` changes the script's numbers towards the worst case, as `goals` measures it.
3. `shrinking` makes a script that breaks the claim small and round.
4. `polynomials` fits a polynomial to the script's answers, so that `cgtui run` takes the same steps on it.
5. `confirmation` repeats those steps in 60 digits.

`hunter` puts these together, and `report` says what came of it.
"""

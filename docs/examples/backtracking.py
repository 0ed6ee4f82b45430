def search(phi, delta=1e-4, shrink=0.5):
    """Armijo's rule: shorten the step until f falls by enough."""
    alpha = 4 * phi.guess
    while not phi(alpha)[0] <= phi.value0 + delta * alpha * phi.slope0:
        alpha *= shrink
    return alpha

def rule(v, mu=2.0):
    denominator = v.dy + mu * abs(v.gd)
    return {"beta": v.gy / denominator, "gamma": -v.gd / denominator}

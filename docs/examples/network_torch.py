import torch
from torch import nn

torch.manual_seed(0)
t = torch.linspace(-2, 2, 40)[:, None]
net = nn.Sequential(nn.Linear(1, 6), nn.Tanh(), nn.Linear(6, 1))
x0 = dict(net.named_parameters())


def loss(p):
    predicted = torch.func.functional_call(net, p, t)
    return torch.mean((predicted - torch.sin(2 * t)) ** 2) + 1e-3 * sum(torch.sum(a**2) for a in p.values())

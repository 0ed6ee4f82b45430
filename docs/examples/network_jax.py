import jax
import jax.numpy as jnp

t = jnp.linspace(-2, 2, 40)[:, None]
key_w, key_v = jax.random.split(jax.random.key(0))
x0 = {"W": jax.random.normal(key_w, (1, 6)), "b": jnp.zeros(6), "V": jax.random.normal(key_v, (6, 1))}


def loss(p):
    predicted = jnp.tanh(t @ p["W"] + p["b"]) @ p["V"]
    return jnp.mean((predicted - jnp.sin(2 * t)) ** 2) + 1e-3 * sum(jnp.sum(a**2) for a in p.values())

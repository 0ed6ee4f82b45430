% Dai and Yuan's rule with a bisecting Wolfe search. Prints the f of each iterate.
1;
function [f, g] = valley(x)
  rise = x(2:end) - x(1:end-1).^2;
  f = sum(10 * rise.^2 + (1 - x(1:end-1)).^2);
  g = [-40 * x(1:end-1) .* rise - 2 * (1 - x(1:end-1)); 0] + [0; 20 * rise];
end
fun = @(x) log_call(@valley, x);
x = [-1.2; 1; 0.5];
[f, g] = fun(x);
d = -g;
for k = 1:30
  low = 0; high = Inf; a = 1;
  while true
    [f_new, g_new] = fun(x + a * d);
    if f_new > f + 1e-4 * a * g' * d, high = a; elseif g_new' * d < 0.4 * g' * d, low = a; else, break; end
    a = min(2 * a, (low + high) / 2);
  end
  x = x + a * d;
  d = -g_new + (g_new' * g_new) / (d' * (g_new - g)) * d;
  f = f_new; g = g_new;
  printf('%.17g ', f);
end

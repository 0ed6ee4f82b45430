function [f, g] = log_call(fun, x)
  [f, g] = fun(x);
  file = fopen('calls.csv', 'a');
  fprintf(file, '%.17g%s\n', f, sprintf(',%.17g', x, g));
  fclose(file);
end

fun f with x = x + 1
  f 2

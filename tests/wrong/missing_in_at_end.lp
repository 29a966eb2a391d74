fun f with x =
  let y = x + 1
  y * 2

let size = 9
fun rec tak with x, y, z =
  if y < x then tak (tak (x - 1) y z) (tak (y - 1) z x) (tak (z - 1) x y) else z
tak (3 * size) (2 * size) size // expect: 18

fun rec add x y = x + y in add 1 2

let a = 1 + in
fun f with x =
  if x == 1 then 2 else 3
in
let c = [1] in
f a

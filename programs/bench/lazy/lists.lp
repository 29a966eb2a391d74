let size = 100000
fun first with l = match l with Nil -> 0 | h :: _ -> h end
fun rec both with n =
  if n = 0 then (Nil, Nil)
  else let p = both (n - 1) in (n :: p.1, first p.1 :: p.2)
fun rec sum with l, total =
  match l with Nil -> total | h :: t -> sum t (total + h) end
let p = both size
sum p.1 0 + sum p.2 0 // expect: 10000000000

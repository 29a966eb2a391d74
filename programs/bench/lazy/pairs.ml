let size = 10000
let add a b = match a, b with
  | x :: _, y :: _ -> [if x + y < 1000003 then x + y else x + y - 1000003]
  | _ -> []
let rec fib n =
  if n = 0 then (lazy [0], lazy [1])
  else let (a, b) = fib (n - 1) in (lazy (Lazy.force b), lazy (add (Lazy.force a) (Lazy.force b)))
let () = print_int (List.hd (Lazy.force (fst (fib size))))

let size = 10000
// A number is kept in a list, and below a bound, so that OCaml can do the same work.
fun add with a, b =
  match a with
  | Nil -> Nil
  | x :: _ ->
      match b with
      | Nil -> Nil
      | y :: _ -> (if x + y < 1000003 then x + y else x + y - 1000003) :: Nil
      end
  end
fun rec fib with n =
  if n = 0 then (0 :: Nil, 1 :: Nil)
  else let p = fib (n - 1) in (p.2, add p.1 p.2)
match (fib size).1 with Nil -> 0 | x :: _ -> x end // expect: 502179

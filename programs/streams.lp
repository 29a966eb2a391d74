// A pair is lazy, so `(head, tail)` can be a stream without end.

fun rec from with n = (n, from (n + 1))
fun rec take with n, s = if n = 0 then Nil else s.1 :: take (n - 1) s.2
fun rec map with f, s = (f s.1, map f s.2)
fun rec filter with keep, s =
  if keep s.1 then (s.1, filter keep s.2) else filter keep s.2

fun rec divides with d, n = if n < d then n = 0 else divides d (n - d)
fun rec sieve with s =
  let prime = s.1 in
  (prime,
   sieve (filter (lambda n. if divides prime n then false else true) s.2))

fun rec fibonacci with a, b = (a, fibonacci b (a + b))

take 4 (map (lambda n. n * n) (from 1)) // expect: 1 :: 4 :: 9 :: 16 :: Nil
take 6 (sieve (from 2)) // expect: 2 :: 3 :: 5 :: 7 :: 11 :: 13 :: Nil
take 7 (fibonacci 0 1) // expect: 0 :: 1 :: 1 :: 2 :: 3 :: 5 :: 8 :: Nil

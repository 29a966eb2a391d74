let size = 1000
fun rec from with n = (n, from (n + 1))
fun rec remainder with n, d = if n < d then n else remainder (n - d) d
fun rec filter with keep, s =
  if keep s.1 then (s.1, filter keep s.2) else filter keep s.2
fun rec sieve with s =
  let prime = s.1 in
  (prime, sieve (filter (lambda n. remainder n prime > 0) s.2))
fun rec nth with n, s = if n = 1 then s.1 else nth (n - 1) s.2
nth size (sieve (from 2)) // expect: 7919

// λ+ has no division, so here it is, with what can be built on it.

// For a >= 0 and b > 0. Doubling b takes as many steps as the quotient has bits.
fun rec div with a, b =
  if a < b then 0
  else let q = 2 * div a (2 * b) in if a - q * b < b then q else q + 1

fun mod with a, b = a - b * div a b
fun rec gcd with a, b = if b = 0 then a else gcd b (mod a b)

fun rec power with base, n =
  if n = 0 then 1
  else if mod n 2 = 1 then base * power base (n - 1)
  else power (base * base) (div n 2)

fun rec collatz_steps with n, steps =
  if n = 1 then steps
  else collatz_steps (if mod n 2 = 0 then div n 2 else 3 * n + 1) (steps + 1)

gcd 1071 462       // expect: 21
power 2 100        // expect: 1267650600228229401496703205376
collatz_steps 27 0 // expect: 111

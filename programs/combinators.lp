// Recursion without `rec` or `fix`, and the combinators S and K.

// The call-by-value fixed-point combinator.
fun z with f = (lambda x. f (lambda v. x x v)) (lambda x. f (lambda v. x x v))
let fib = z (lambda self, n. if n < 2 then n else self (n - 1) + self (n - 2))

fib 15 // expect: 610

fun s with f, g, x = f x (g x)
fun k with x, _ = x

s k k 42 // expect: 42
k 1      // expect: lambda ignored. 1

let size = 32
fun rec fib with n = if n < 2 then n else fib (n - 1) + fib (n - 2)
fib size // expect: 2178309

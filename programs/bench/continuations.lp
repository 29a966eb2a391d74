let size = 100
fun rec fib with n, k =
  if n < 2 then k n
  else fib (n - 1) (lambda a. fib (n - 2) (lambda b. k (a + b)))
fun rec repeat with times, total =
  if times = 0 then total else repeat (times - 1) (fib 20 (lambda n. total + n))
repeat size 0 // expect: 676500

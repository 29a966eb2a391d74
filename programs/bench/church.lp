let size = 140
let zero = lambda f, x. x
fun succ with n = lambda f, x. f (n f x)
fun times with m, n = lambda f. m (n f)
fun rec church with k = if k = 0 then zero else succ (church (k - 1))
let n = church size
times n (times n n) (lambda k. k + 1) 0 // expect: 2744000

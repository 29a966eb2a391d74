// Booleans, pairs and numbers made of nothing but functions.

let yes = lambda a, b. a
let no = lambda a, b. b
fun pair with a, b = lambda pick. pick a b

let zero = lambda f, x. x
fun succ with n = lambda f, x. f (n f x)
fun plus with m, n = m succ n
fun times with m, n = lambda f. m (n f)
fun power with base, exponent = exponent base
fun is_zero with n = n (lambda _. no) yes

// Counts up to n, one step behind.
fun pred with n = n (lambda p. pair (p no) (succ (p no))) (pair zero zero) yes

fun to_int with n = n (lambda k. k + 1) 0
let two = succ (succ zero)
let three = succ two

to_int (plus two (times two three))   // expect: 8
to_int (pred (power two three))       // expect: 7
is_zero (pred (succ zero)) true false // expect: true
succ zero // expect: lambda f, x. f ((lambda g, y. y) f x)

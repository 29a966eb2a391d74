// Integers are exact, however large they get.
fun rec fact with n = if n = 0 then 1 else n * fact (n - 1) in fact 25
// expect: 15511210043330985984000000

let a = 1 + * 2
let b = (a + 1
fun f with x y = x
let good = 4
if a then b

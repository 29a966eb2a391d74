let size = 20000
fun rec fact with n = if n = 0 then 1 else n * fact (n - 1)
fact size

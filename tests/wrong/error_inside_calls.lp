fun inc with n = n + 1
fun twice with f, x = f (f x)

twice inc Nil

let size = 10000
fun add with x, y = if x + y < 1000003 then x + y else x + y - 1000003
fun rec zip with s, t = (add s.1 t.1, zip s.2 t.2)
fun rec nth with n, s = if n = 0 then s.1 else nth (n - 1) s.2
nth size (fix s is (0, (1, zip s s.2))) // expect: 502179

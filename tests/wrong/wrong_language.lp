letrec f x = x / 2 in f 8

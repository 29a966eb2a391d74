fun length with l = 0 in
lenght Nil

let h = 1 in h @ Nil

if 1 < 2 3 else 4

fun range with start, end = start in range 1 2

fun f with x = x in f -1

lambda x. if x then x + 1 else 0

lambda x y. x

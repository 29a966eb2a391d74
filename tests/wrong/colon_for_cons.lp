1 : 2 : Nil

let h = 1 in h + 2 :: Nil

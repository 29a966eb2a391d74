1 :: nil

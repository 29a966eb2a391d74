fun first with l = match l with Nil -> 0 | h :: t -> h end in
first 1 :: Nil

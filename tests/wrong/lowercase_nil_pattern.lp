match Nil with | nil -> 0 | h :: t -> 1 end

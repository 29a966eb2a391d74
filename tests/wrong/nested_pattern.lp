match Nil with
| Nil -> 0
| h :: Nil -> 1
end

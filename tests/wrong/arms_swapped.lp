match Nil with
| h :: t -> 1
| Nil -> 0
end

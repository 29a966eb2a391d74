match Nil with
| h :: t -> 0
end

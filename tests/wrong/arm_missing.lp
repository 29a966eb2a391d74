match Nil with
| Nil -> 0
end

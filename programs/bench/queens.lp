let size = 10
fun rec safe with column, distance, placed =
  match placed with
  | Nil -> true
  | other :: earlier ->
      if other = column then false
      else if other + distance = column then false
      else if other - distance = column then false
      else safe column (distance + 1) earlier
  end
fun rec count with row, placed =
  if row = size then 1
  else
    fun rec try with column, total =
      if column = size then total
      else if safe column 1 placed then
        try (column + 1) (total + count (row + 1) (column :: placed))
      else try (column + 1) total
    in
    try 0 0
count 0 Nil // expect: 724

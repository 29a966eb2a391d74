// The first way to put eight queens on a chessboard so that none attacks another.
// A placement lists the column of each queen, the latest row first.

fun rec is_safe with column, distance, placed =
  match placed with
  | Nil -> true
  | other :: earlier ->
      if other = column then false
      else if other + distance = column then false
      else if other - distance = column then false
      else is_safe column (distance + 1) earlier
  end
in
// Gives Nil if no column from `column` on leads to a solution.
fun rec solve with size, rows_left, column, placed =
  if rows_left = 0 then placed
  else if column > size then Nil
  else
    let solution =
      if is_safe column 1 placed then
        solve size (rows_left - 1) 1 (column :: placed)
      else Nil
    in
    match solution with
    | Nil -> solve size rows_left (column + 1) placed
    | _ :: _ -> solution
    end
in
solve 8 8 1 Nil
// expect: 4 :: 2 :: 7 :: 3 :: 6 :: 8 :: 5 :: 1 :: Nil

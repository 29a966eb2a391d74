let size = 10
let rec safe (column : int) distance = function
  | [] -> true
  | other :: earlier ->
      other <> column && other + distance <> column && other - distance <> column
      && safe column (distance + 1) earlier
let rec count row placed =
  if row = size then 1
  else
    let rec go column total =
      if column = size then total
      else if safe column 1 placed then go (column + 1) (total + count (row + 1) (column :: placed))
      else go (column + 1) total
    in go 0 0
let () = print_int (count 0 [])

let rec scrambled n x fin =
  if n = 0 then fin else scrambled (n - 1) (if x < 38197 then x + 61806 else x - 38197) (x :: fin)
let rec merge (left : int list) right =
  match left, right with
  | [], l | l, [] -> l
  | a :: more_left, b :: more_right ->
      if b < a then b :: merge left more_right else a :: merge more_left right
let rec sort = function
  | ([] | [_]) as l -> l
  | l -> split l [] []
and split l left right =
  match l with
  | [] -> merge (sort left) (sort right)
  | h :: t -> split t right (h :: left)
let rec checksum l index total =
  match l with
  | [] -> total
  | h :: t -> checksum t (index + 1) (total + index * h)
let () = print_int (checksum (sort (scrambled 50000 1 [])) 1 0)

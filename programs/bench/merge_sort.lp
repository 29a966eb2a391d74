let size = 50000
fun rec scrambled with n, x, done =
  if n = 0 then done
  else
    scrambled (n - 1) (if x < 38197 then x + 61806 else x - 38197) (x :: done)
fun rec merge with left, right =
  match left with
  | Nil -> right
  | a :: more_left ->
      match right with
      | Nil -> left
      | b :: more_right ->
          if b < a then b :: merge left more_right
          else a :: merge more_left right
      end
  end
fun rec sort with l =
  fun rec split with l, left, right =
    match l with
    | Nil -> merge (sort left) (sort right)
    | h :: t -> split t right (h :: left)
    end
  in
  match l with
  | Nil -> l
  | _ :: t -> match t with Nil -> l | _ :: _ -> split l Nil Nil end
  end
fun rec checksum with l, index, total =
  match l with
  | Nil -> total
  | h :: t -> checksum t (index + 1) (total + index * h)
  end
checksum (sort (scrambled size 1 Nil)) 1 0 // expect: 83331932656267

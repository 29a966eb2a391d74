// Three ways to sort, on top of the list library.
#load lists.lp

fun rec insert with x, sorted =
  match sorted with
  | Nil -> x :: Nil
  | h :: t -> if h < x then h :: insert x t else x :: sorted
  end

fun insertion_sort with l = foldr insert Nil l

fun rec quicksort with l =
  match l with
  | Nil -> Nil
  | pivot :: rest ->
      let smaller = filter (lambda x. x < pivot) rest in
      let others = filter (lambda x. x > pivot - 1) rest in
      append (quicksort smaller) (pivot :: quicksort others)
  end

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

// Every other element, starting with the first.
fun rec alternate with l =
  match l with
  | Nil -> Nil
  | h :: t -> h :: alternate (drop 1 t)
  end

fun rec merge_sort with l =
  if length l < 2 then l
  else merge (merge_sort (alternate l)) (merge_sort (alternate (drop 1 l)))

let numbers = 5 :: -3 :: 8 :: 5 :: 0 :: 1 :: Nil

insertion_sort numbers // expect: -3 :: 0 :: 1 :: 5 :: 5 :: 8 :: Nil
quicksort numbers      // expect: -3 :: 0 :: 1 :: 5 :: 5 :: 8 :: Nil
merge_sort numbers     // expect: -3 :: 0 :: 1 :: 5 :: 5 :: 8 :: Nil

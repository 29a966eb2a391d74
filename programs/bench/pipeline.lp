let size = 1000
fun rec range with low, high =
  if low > high then Nil else low :: range (low + 1) high
fun rec map with f, l = match l with Nil -> Nil | h :: t -> f h :: map f t end
fun rec filter with keep, l =
  match l with
  | Nil -> Nil
  | h :: t -> if keep h then h :: filter keep t else filter keep t
  end
fun rec fold with f, total, l =
  match l with Nil -> total | h :: t -> fold f (f total h) t end
fun round with k =
  fold (lambda a, b. a + b) 0
    (filter (lambda x. x > 1000) (map (lambda x. x * 3 + k) (range 1 1000)))
fold (lambda total, k. total + round k) 0 (range 1 size) // expect: 1891055722

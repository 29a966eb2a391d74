// A list library. Try `:load programs/lists.lp`, then `map (lambda n. n * n) (range 1 5)`.

fun rec foldl with f, total, l =
  match l with
  | Nil -> total
  | h :: t -> foldl f (f total h) t
  end

fun rec foldr with f, last, l =
  match l with
  | Nil -> last
  | h :: t -> f h (foldr f last t)
  end

// The integers from `low` to `high`, both included.
fun rec range with low, high =
  if low > high then Nil else low :: range (low + 1) high

fun length with l = foldl (lambda n, _. n + 1) 0 l
fun sum with l = foldl (lambda total, n. total + n) 0 l
fun reverse with l = foldl (lambda done, x. x :: done) Nil l
fun append with front, back = foldr (lambda x, rest. x :: rest) back front
fun concat with lists = foldr append Nil lists
fun map with f, l = foldr (lambda x, rest. f x :: rest) Nil l
fun filter with keep, l =
  foldr (lambda x, rest. if keep x then x :: rest else rest) Nil l

fun rec take with n, l =
  match l with
  | Nil -> Nil
  | h :: t -> if n < 1 then Nil else h :: take (n - 1) t
  end

fun rec drop with n, l =
  match l with
  | Nil -> Nil
  | h :: t -> if n < 1 then l else drop (n - 1) t
  end

sum (map (lambda n. n * n) (filter (lambda n. n > 2) (take 5 (range 1 100))))
// expect: 50

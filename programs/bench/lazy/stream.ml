let size = 10000
type stream = Pair of int Lazy.t * stream Lazy.t
let head (Pair (h, _)) = Lazy.force h
let tail (Pair (_, t)) = Lazy.force t
let add x y = if x + y < 1000003 then x + y else x + y - 1000003
let rec zip s t = Pair (lazy (add (head s) (head t)), lazy (zip (tail s) (tail t)))
let rec nth n s = if n = 0 then head s else nth (n - 1) (tail s)
let rec s = Pair (lazy 0, lazy (Pair (lazy 1, lazy (zip s (tail s)))))
let () = print_int (nth size s)

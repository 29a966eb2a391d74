type stream = Cell of int * (unit -> stream)
let rec from n = Cell (n, fun () -> from (n + 1))
let rec remainder (n : int) d = if n < d then n else remainder (n - d) d
let rec filter keep (Cell (h, t)) =
  if keep h then Cell (h, fun () -> filter keep (t ())) else filter keep (t ())
let rec sieve (Cell (prime, t)) =
  Cell (prime, fun () -> sieve (filter (fun n -> remainder n prime > 0) (t ())))
let rec nth n (Cell (h, t)) = if n = 1 then h else nth (n - 1) (t ())
let () = print_int (nth 1000 (sieve (from 2)))

let zero _ x = x
let succ n f x = f (n f x)
let times m n f = m (n f)
let rec church k = if k = 0 then zero else succ (church (k - 1))
let n () = church 140
let () = print_int (times (n ()) (times (n ()) (n ())) (fun k -> k + 1) 0)

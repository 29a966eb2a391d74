let rec fib n k = if n < 2 then k n else fib (n - 1) (fun a -> fib (n - 2) (fun b -> k (a + b)))
let rec repeat times total =
  if times = 0 then total else repeat (times - 1) (fib 20 (fun n -> total + n))
let () = print_int (repeat 100 0)

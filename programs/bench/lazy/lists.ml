let size = 100000
let first l = match l with [] -> 0 | h :: _ -> h
let rec both n =
  if n = 0 then (lazy [], lazy [])
  else
    let (a, b) = both (n - 1) in
    (lazy (n :: Lazy.force a), lazy (let h = first (Lazy.force a) in h :: Lazy.force b))
let rec sum l total = match l with [] -> total | h :: t -> sum t (total + h)
let (a, b) = both size
let () = print_int (sum (Lazy.force a) 0 + sum (Lazy.force b) 0)

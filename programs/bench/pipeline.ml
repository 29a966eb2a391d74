let rec range low high = if low > high then [] else low :: range (low + 1) high
let rec map f = function [] -> [] | h :: t -> let y = f h in y :: map f t
let rec filter keep = function
  | [] -> []
  | h :: t -> if keep h then h :: filter keep t else filter keep t
let rec fold f total = function [] -> total | h :: t -> fold f (f total h) t
let round k = fold ( + ) 0 (filter (fun x -> x > 1000) (map (fun x -> x * 3 + k) (range 1 1000)))
let () = print_int (fold (fun total k -> total + round k) 0 (range 1 1000))

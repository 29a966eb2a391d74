fun x -> x

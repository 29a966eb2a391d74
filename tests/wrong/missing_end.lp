fun head with l =
  match l with
  | Nil -> 0
  | h :: t -> h
in head Nil

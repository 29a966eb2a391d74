(* the answer,
in full *)
42

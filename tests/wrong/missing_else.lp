let x = if 1 < 2 then 3 in x

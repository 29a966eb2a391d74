let x = 1 in let y = 2 in x :: y + 1

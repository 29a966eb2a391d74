if 1 < 2 then 3 esle 4

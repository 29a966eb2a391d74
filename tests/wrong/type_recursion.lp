fun rec count with n = if n = 0 then 0 else count true

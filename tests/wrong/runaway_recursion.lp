fun rec fact with n = n * fact (n - 1) in fact 5

fun inc with n = n + 1 in
inc true

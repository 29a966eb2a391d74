fun positive: Int with n = n > 0

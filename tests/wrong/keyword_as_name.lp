let end = 3 in end + 1

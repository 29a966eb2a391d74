fun empty with l = l = Nil in empty Nil

fun sign with n =
  if n < 0
  then -1
  else true

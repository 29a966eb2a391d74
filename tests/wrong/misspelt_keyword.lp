lamda x. x + 1

fun double with x = 2 * x in
double 1
double 2

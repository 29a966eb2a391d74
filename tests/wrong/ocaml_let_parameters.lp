let double x = 2 * x in double 4

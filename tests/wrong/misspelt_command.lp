#laod lists.lp

import sys
sys.setrecursionlimit(100_000)
sys.set_int_max_str_digits(0)

def fact(n):
    return 1 if n == 0 else n * fact(n - 1)

print(fact(20000))

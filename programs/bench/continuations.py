import sys
sys.setrecursionlimit(1_000_000)

def fib(n, k):
    if n < 2:
        return k(n)
    return fib(n - 1, lambda a: fib(n - 2, lambda b: k(a + b)))

total = 0
for _ in range(100):
    total = fib(20, lambda n: total + n)
print(total)

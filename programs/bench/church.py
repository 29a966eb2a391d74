zero = lambda f: lambda x: x

def succ(n):
    return lambda f: lambda x: f(n(f)(x))

def times(m, n):
    return lambda f: m(n(f))

def church(k):
    return zero if k == 0 else succ(church(k - 1))

n = church(140)
print(times(n, times(n, n))(lambda k: k + 1)(0))

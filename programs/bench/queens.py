SIZE = 10

def safe(column, placed):
    distance = 1
    while placed is not None:
        other, placed = placed
        if other == column or other + distance == column or other - distance == column:
            return False
        distance += 1
    return True

def count(row, placed):
    if row == SIZE:
        return 1
    total = 0
    for column in range(SIZE):
        if safe(column, placed):
            total += count(row + 1, (column, placed))
    return total

print(count(0, None))

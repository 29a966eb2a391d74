local size = 10
local function safe(column, placed)
  local distance = 1
  while placed do
    local other = placed[1]
    if other == column or other + distance == column or other - distance == column then
      return false
    end
    distance, placed = distance + 1, placed[2]
  end
  return true
end
local function count(row, placed)
  if row == size then return 1 end
  local total = 0
  for column = 0, size - 1 do
    if safe(column, placed) then total = total + count(row + 1, {column, placed}) end
  end
  return total
end
print(count(0, nil))

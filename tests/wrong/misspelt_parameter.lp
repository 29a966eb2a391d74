fun area with width, height = widht * height in area 2 3

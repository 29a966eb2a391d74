# Fails where rustfmt is told to skip anything but a table of constants.

function refuse(reason) {
  print FILENAME ":" FNR ": " reason > "/dev/stderr"
  has_failed = 1
}

FNR == 1 { place = "outside" }

place == "after attribute" {
  place = "in table"
  if ($0 !~ /^ *(pub(\([a-z]+\))? )?const [A-Z_0-9]+: &?\[/) {
    refuse("rustfmt::skip is only for a table of constants")
    place = "outside"
  }
}

place == "in table" {
  code = $0
  gsub(/"([^"\\]|\\.)*"/, "", code)
  gsub(/'([^'\\]|\\.)'/, "", code)
  if (code ~ /[|{]/) refuse("a table under rustfmt::skip may hold no code")
  if (code ~ /\];$/) place = "outside"
}

/rustfmt::skip/ { place = "after attribute" }

END { exit has_failed }

# awk -f redirect.awk LINKER_SCRIPT HEADER: prints the lines that go before a header when a loaded
# file includes it. They send each symbol that this header declares to its exported name, in the
# build that is being made. So a name is redirected only in a file that has included its header.

NR == FNR {
  if (sub(/^gclab_native_/, "", $1))
    is_symbol[$1] = 1
  next
}

# A directive may go on over several lines.
/^#/ || in_directive {
  in_directive = /\\$/
  next
}

# A declared name stands outside all brackets, and does not follow `struct` or `enum`.
{
  sub(/\/\/.*/, "")
  gsub(/[^A-Za-z0-9_]/, " & ")
  for (i = 1; i <= NF; i++) {
    depth += ($i ~ /[({]/) - ($i ~ /[)}]/)
    if (depth == 0 && $i in is_symbol && previous != "struct" && previous != "enum")
      declared[count++] = $i
    previous = $i
  }
}

function redirect_to(build, i) {
  for (i = 0; i < count; i++)
    print "#pragma redefine_extname " declared[i] " gclab_" build "_" declared[i]
}

END {
  if (count == 0)
    exit
  print "#ifdef GCLAB_TRACED"
  redirect_to("traced")
  print "#else"
  redirect_to("native")
  print "#endif"
  print "#line 1"
}

# awk -f aliases.awk TRACED_NAMES NM_OUTPUT: prints a linker script that gives each symbol of gclab
# two more names, gclab_native_NAME and gclab_traced_NAME. The binary exports only names that start
# with gclab_, so no name of a user's can ever bind to one of gclab's by chance.

NR == FNR {
  traced[$1] = $2
  next
}

# A symbol that the traced build does not have serves in both builds.
$3 ~ /^[a-z][a-z0-9_]*$/ {
  print "gclab_native_" $3 " = " $3 ";"
  print "gclab_traced_" $3 " = " ($3 in traced ? traced[$3] : $3) ";"
}

# Prints the names of the variables that hold the text in the first argument.
BEGIN {
  for (name in ENVIRON) if (name ~ /^[A-Za-z][A-Za-z0-9_]*$/ && index(ENVIRON[name], ARGV[1])) print name
}

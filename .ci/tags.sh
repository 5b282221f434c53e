# What a tag's name says. publish and previous-manifest both read it from here.

# Prints a tag as `sort -V` must see it: from its first digit on, and with a ~ before the word that
# makes it a pre-release, which sorts 2.0~rc1 before 2.0. As in Python, 2.0b1 is short for a beta.
version_of() {
  local version=${1#"${1%%[0-9]*}"}
  sed -E 's/([0-9])a([0-9]+)$/\1alpha\2/; s/([0-9])b([0-9]+)$/\1beta\2/
    s/([-._+]|([0-9]))(alpha|beta|rc|dev|pre)([^a-z]|$)/\2~\L\3\E\4/I' <<<"${version:-$1}"
}

is_pre_release() {
  [[ $(version_of "$1") == *~* ]]
}

# Prints the tags that it is given, from the highest version to the lowest.
highest_first() {
  local each
  for each in "$@"; do
    echo "$(version_of "$each") $each"
  done | LC_ALL=C sort -k1,1Vr | cut -d ' ' -f 2
}

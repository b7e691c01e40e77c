#!/bin/sh
# Installs count on Linux or macOS; --help says how. `make install` and the .deb use it too.
#
# It is all one command in braces, so a download that is cut off runs nothing.
{
set -eu

# Where this script was published. `make publish` fills it in.
release=''

usage() {
  cat <<'END'
Usage: install.sh [OPTION]...
Installs count, with lc and nlc, its man page and its shell completions.

  --prefix DIR    install below DIR (default: ~/.local)
  --from URL|DIR  take the release from there (default: the one this script came with)
  --shadow-wc     also install it as wc
  --uninstall     remove what was installed below the prefix
END
  case $release in
    */releases/download/*)
      printf '\nThis script installs one version. To upgrade, run the latest:\n  %s\n' \
        "${release%/download/*}/latest/download/install.sh"
      ;;
  esac
}

fail() {
  printf 'install: %s\n' "$1" >&2
  exit 1
}

signature='The name it is started under sets its manner'

# Calls $1 with each file's name in the archive, its place below the prefix, its mode, and a text that
# every version of it has held. That text is how an install is known, so it must stay in each file.
each_file() {
  "$1" count.1 share/man/man1/count.1 644 'count, lc, nlc \- count lines, words'
  "$1" completions/count.bash share/bash-completion/completions/count 644 '-F _count count lc nlc'
  "$1" completions/_count share/zsh/site-functions/_count 644 '#compdef count lc nlc'
  "$1" completions/count.fish share/fish/vendor_completions.d/count.fish 644 'for name in count lc nlc'
  "$1" count bin/count 755 "$signature"
}

# Calls $1 with each link that the name $2 has, and what it leads to.
each_link() {
  "$1" "bin/$2" count
  [ "$2" != wc ] || return 0
  "$1" "share/man/man1/$2.1" count.1
  "$1" "share/bash-completion/completions/$2" count
  "$1" "share/fish/vendor_completions.d/$2.fish" count.fish
}

# busybox's grep sees nothing past a NUL in a line.
holds() { LC_ALL=C tr '\000' '\n' 2>/dev/null <"$prefix/$1" | LC_ALL=C grep -q -F -e "$2"; }

exists() { [ -e "$prefix/$1" ] || [ -L "$prefix/$1" ]; }
is_link_to() { [ -L "$prefix/$1" ] && [ "$(readlink "$prefix/$1")" = "$2" ]; }

# Besides our own link, a user may have made an absolute one; or, in bin, a copy of count or any link to one.
is_ours() {
  is_link_to "$1" "$2" || is_link_to "$1" "$prefix/${1%/*}/$2" ||
    { [ "${1%/*}" = bin ] && [ -f "$prefix/$1" ] && holds "$1" "$signature"; }
}
is_foreign() { exists "$1" && ! is_ours "$1" "$2"; }

check_file() {
  exists "$2" || return 0
  if [ -L "$prefix/$2" ]; then
    case $(readlink "$prefix/$2") in
      *node_modules/count/*)
        fail "$prefix/$2 is from npm; remove it with 'npm uninstall -g count'. Nothing was changed"
        ;;
    esac
  elif [ -f "$prefix/$2" ] && holds "$2" "$4"; then
    return 0
  fi
  fail "$prefix/$2 belongs to another program; move it, or choose another prefix. Nothing was changed"
}

# Each file is first copied beside its place, so that a failure leaves the old install whole. Nothing
# is copied with cp, which on macOS would keep the quarantine mark that a browser gave it.
stage_file() {
  original=$files/$1
  [ "$1" != count ] || original=${executable:-$original}
  { mkdir -p "$prefix/${2%/*}" && cat <"$original" >"$prefix/$2.new$$" && chmod "$3" "$prefix/$2.new$$"; } ||
    fail "cannot write $prefix/$2"
}
unstage_file() { rm -f "$prefix/$2.new$$" 2>/dev/null || true; }
place_file() { mv -f "$prefix/$2.new$$" "$prefix/$2"; }
remove() { rm "$prefix/$1" && removed=yes; }
remove_file() { ! exists "$2" || remove "$2"; }
place_link() { is_foreign "$1" "$2" || is_link_to "$1" "$2" || ln -sf "$2" "$prefix/$1"; }
remove_link() { ! is_ours "$1" "$2" || remove "$1"; }

clean_up() {
  each_file unstage_file
  [ -z "$work" ] || rm -rf "$work"
}

find_target() {
  case $(uname -s) in
    Linux) system=linux ;;
    Darwin) system=macos ;;
    *) fail "this script is for Linux and macOS, not $(uname -s)" ;;
  esac
  case $(uname -m) in
    x86_64 | amd64) processor=x64 ;;
    aarch64 | arm64) processor=arm64 ;;
    *) fail "there is no build for the processor $(uname -m)" ;;
  esac
  # Under Rosetta, uname gives the processor that is being emulated.
  if [ $system = macos ] && [ "$(sysctl -n sysctl.proc_translated 2>/dev/null)" = 1 ]; then
    processor=arm64
  fi
}

has() { command -v "$1" >/dev/null 2>&1; }

# The shell writes the file, since a curl from snap cannot reach our temporary directory.
fetch() {
  case $release in
    *://*)
      if has curl; then
        curl -fsSL "$release/$1"
      elif has wget; then
        wget -q -O - "$release/$1"
      else
        fail "curl or wget is needed to download $release/$1"
      fi
      ;;
    *) cat -- "$release/$1" ;;
  esac >"$work/$1" || fail "cannot get $release/$1"
}

sha256() {
  if has sha256sum; then
    sha256sum
  elif has shasum; then
    shasum -a 256
  else
    fail "sha256sum or shasum is needed to check the download"
  fi
}

# Sets $files to the unpacked archive for this machine.
unpack_release() {
  find_target
  # A script that was not published may still lie in its release.
  if [ -z "$release" ] && [ "${0##*/}" = install.sh ] && [ -f "$(dirname -- "$0")/SHA256SUMS" ]; then
    release=$(dirname -- "$0")
  fi
  [ -n "$release" ] || fail "this script is not from a published release; name one with --from"
  release=${release%/}
  work=$(mktemp -d "${TMPDIR:-/tmp}/count.XXXXXX") || fail "cannot make a temporary directory"
  fetch SHA256SUMS
  entry=$(grep -E "^[0-9a-f]{64} [ *]count-[^/]*-native-$system-$processor\\.tar\\.gz\$" "$work/SHA256SUMS" | tail -n 1)
  [ -n "$entry" ] || fail "$release has no archive for $system on $processor"
  archive=${entry##*[ *]}
  fetch "$archive"
  actual=$(sha256 <"$work/$archive")
  [ "${actual%% *}" = "${entry%% *}" ] || fail "$archive does not match its checksum; nothing was changed"
  (cd "$work" && tar -xzf "$archive") || fail "cannot unpack $archive"
  files=$work/${archive%.tar.gz}
}

install_files() {
  each_file stage_file
  each_file place_file
  for name in $names; do
    if is_foreign "bin/$name" count; then
      printf 'install: %s is another program, and was left alone\n' "$prefix/bin/$name" >&2
    else
      each_link place_link "$name"
    fi
  done
  # A wc of ours is upgraded with the rest, though it was not asked for again.
  ! is_ours bin/wc count || place_link bin/wc count
}

# An unpacked build comes from make or the .deb, which want all of their names or none, and no chat.
install_build() {
  each_file check_file
  for name in $names; do
    ! is_foreign "bin/$name" count || fail "$prefix/bin/$name is another program; choose another PREFIX"
  done
  install_files
}

# Prints the program that PATH finds for this name, whatever the shell has built in.
first_on_path() (
  IFS=:
  set -f
  for directory in ${PATH-}; do
    if [ -f "${directory:-.}/$1" ] && [ -x "${directory:-.}/$1" ]; then
      printf '%s\n' "${directory:-.}/$1"
      break
    fi
  done
)

advise_on_path() {
  case :${PATH-}: in
    *:"$prefix/bin":* | *:"$prefix/bin/":*)
      for name in count $names; do
        [ "$name" = count ] || is_ours "bin/$name" count || continue
        first=$(first_on_path "$name")
        cmp -s "$first" "$prefix/bin/count" ||
          printf '%s comes first on your PATH, so "%s" runs that. Put %s before it.\n' "$first" "$name" "$prefix/bin"
      done
      ;;
    *)
      printf "%s is not on your PATH. Add this to your shell's profile:\n" "$prefix/bin"
      if [ "$shell" = fish ]; then
        printf '  fish_add_path "%s"\n' "$prefix/bin"
      else
        printf '  export PATH="%s:%s"\n' "$prefix/bin" "\$PATH"
      fi
      ;;
  esac
}

# Starting zsh as the user does would run all of .zshrc, so that is only searched.
advise_on_zsh() {
  functions=$prefix/share/zsh/site-functions
  "$SHELL" -c "print -rl -- \$fpath" </dev/null 2>/dev/null | grep -q -x -F -e "$functions" ||
    grep -q -s -F -e "${functions#"${HOME-}"}" "${ZDOTDIR:-${HOME-}}/.zshrc" ||
    printf 'For completions, add this to .zshrc, above compinit:\n  fpath=("%s" %s)\n' "$functions" "\$fpath"
}

install_release() {
  each_file check_file
  unpack_release
  install_files
  printf 'Installed %s as %s\n' "${archive%.tar.gz}" "$prefix/bin/count"
  shell=${SHELL-}
  shell=${shell##*/}
  advise_on_path
  [ "$shell" != fish ] || echo 'fish has a builtin called count; there, write "command count".'
  [ "$shell" != zsh ] || advise_on_zsh
}

uninstall() {
  each_file check_file
  removed=''
  for name in lc nlc wc; do each_link remove_link "$name"; done
  each_file remove_file
  [ -n "$removed" ] || printf 'count is not installed below %s, so nothing was removed\n' "${prefix:-/}"
}

prefix=${HOME:+$HOME/.local}
names='lc nlc'
action=install_release
files='' executable='' work=''
while [ $# -gt 0 ]; do
  option=${1%%=*}
  case $1 in
    --prefix=* | --from=*) value=${1#*=} ;;
    --prefix | --from | --files | --executable)
      [ $# -gt 1 ] || fail "$1 needs a value"
      value=$2
      shift
      ;;
    *) option=$1 ;;
  esac
  case $option in
    --prefix | --from)
      # No shell expands it in --prefix=~/tools.
      case $value in
        \~ | \~/*) value=${HOME:?}${value#\~} ;;
        \~*) fail "spell out $value: only ~ itself is expanded" ;;
      esac
      ;;
  esac
  case $option in
    --prefix) prefix=$value ;;
    --from) release=$value ;;
    --files) files=$value action=install_build ;;
    --executable) executable=$value ;;
    --shadow-wc) names='lc nlc wc' ;;
    --uninstall) action=uninstall ;;
    -h | --help) action=usage ;;
    *) fail "unknown option $option; try --help" ;;
  esac
  shift
done

case $prefix in
  '') [ $action = usage ] || fail "say where to install, with --prefix" ;;
  /*) ;;
  *) prefix=$PWD/$prefix ;;
esac
prefix=${prefix%/}
umask 022
trap clean_up EXIT
trap 'exit 1' HUP INT TERM
$action
}

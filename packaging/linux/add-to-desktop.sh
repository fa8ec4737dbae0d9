#!/bin/sh
# Run from the bundle's folder: adds Reachbay to this user's menu, and makes it open .reachbay files.
set -eu
here="$(cd "$(dirname "$0")" && pwd)"
data="${XDG_DATA_HOME:-$HOME/.local/share}"

install -D -m 644 "$here/reachbay.svg" "$data/icons/hicolor/scalable/apps/reachbay.svg"
install -D -m 644 "$here/reachbay.xml" "$data/mime/packages/reachbay.xml"
mkdir -p "$data/applications"
{
  grep -v '^Exec=' "$here/reachbay.desktop"
  printf 'Exec="%s/reachbay" %%f\n' "$here"
} > "$data/applications/reachbay.desktop"

if command -v update-mime-database > /dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database > /dev/null; then update-desktop-database "$data/applications"; fi
echo "Reachbay is in the menu, and opens .reachbay files."

#!/usr/bin/env bash
# Installs surnia outside the checkout, from its package and from its git URL, and ranks hotels with each.
# It takes what is committed. Arguments go to `cargo install`: --debug makes the check quicker.
set -euo pipefail

checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# The two installs share their dependencies' builds.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$scratch/target}

git clone --quiet "$checkout" "$scratch/clone"
cargo package --quiet --locked --no-verify --manifest-path "$scratch/clone/Cargo.toml" --target-dir "$scratch/packed"
mkdir "$scratch/package"
tar -xzf "$scratch"/packed/package/surnia-*.crate -C "$scratch/package" --strip-components 1

cargo install --quiet --locked --root "$scratch/from-package" --path "$scratch/package" "$@"
cargo install --quiet --locked --root "$scratch/from-git" --git "file://$checkout" --rev "$(git -C "$checkout" rev-parse HEAD)" surnia "$@"

cd "$scratch/package/ontologies"
for source in package git; do
    "$scratch/from-$source/bin/surnia" match hotels.owl --instances-of Hotel --request Hotel --format json >"$scratch/$source.json"
    grep -q '"kind":"full"' "$scratch/$source.json"
    echo "installed from $source: match works"
done
cmp "$scratch/package.json" "$scratch/git.json"

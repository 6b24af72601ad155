#!/usr/bin/env bash
# Makes a Debian 12 base image with debootstrap, for a machine that reaches no image registry. Run it as root.
# Usage: deploy/make-base-image.sh NAME
# The mirror is DEBIAN_MIRROR, or else the first Debian archive that this machine's apt uses.
set -euo pipefail

name=${1:?give a name for the image, such as localhost/debian-base}
# shellcheck disable=SC2016 # apt fills in the field
mirror=${DEBIAN_MIRROR:-$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)}
: "${mirror:?apt knows no Debian archive; run apt-get update, or set DEBIAN_MIRROR}"

root=$(mktemp -d)
container=$(buildah from scratch)
trap 'buildah rm "$container" >/dev/null; rm -rf --one-file-system "$root"' EXIT

chmod 755 "$root"
debootstrap --variant=minbase bookworm "$root" "$mirror"
rm -rf "$root"/var/cache/apt/archives/*.deb "$root"/var/lib/apt/lists/*
buildah add --quiet "$container" "$root" /
buildah commit --quiet "$container" "$name"

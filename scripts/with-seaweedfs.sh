#!/usr/bin/env bash
# Usage: scripts/with-seaweedfs.sh COMMAND...
#
# As with-ceph.sh, with SeaweedFS for the server. It listens on loopback alone, and its telemetry is off.
#
# Needs `weed` on PATH: micromamba create --prefix DIR --channel conda-forge seaweedfs
set -euo pipefail
# shellcheck source=scripts/s3-server.sh
source "$(dirname "$0")/s3-server.sh"

prepare seaweedfs "$#" 'conda-forge has it, in the package seaweedfs.' weed
read -r master volume filer port master_rpc volume_rpc filer_rpc rpc < <(free_ports 8)
strays=(/tmp/seaweedfs-{master-grpc-"$master_rpc",volume-grpc-"$volume_rpc",filer-grpc-"$filer_rpc",s3-grpc-"$rpc"}.sock)

cat >"$dir/users.json" <<USERS
{ "identities": [{ "name": "test", "actions": ["Admin", "Read", "Write", "List"],
  "credentials": [{ "accessKey": "test", "secretKey": "testsecret" }] }] }
USERS

# It looks for its settings in the working folder and the home folder, and must find none of the user's.
daemon env --ignore-environment --chdir="$dir" HOME="$dir" "$(command -v weed)" -logtostderr server \
  -dir="$dir" -ip=127.0.0.1 -ip.bind=127.0.0.1 -master.telemetry=false -master.peers=none \
  -master.port="$master" -master.port.grpc="$master_rpc" -master.volumeSizeLimitMB=1024 \
  -volume.port="$volume" -volume.port.grpc="$volume_rpc" -volume.max=32 -volume.minFreeSpace=0 \
  -filer -filer.port="$filer" -filer.port.grpc="$filer_rpc" -filer.localSocket="$dir/filer.sock" \
  -s3 -s3.port="$port" -s3.port.grpc="$rpc" -s3.localSocket="$dir/s3.sock" -s3.port.iceberg=0 \
  -s3.config="$dir/users.json"

serve "http://127.0.0.1:$port" "$@"

# What with-ceph.sh and with-seaweedfs.sh share: running a command beside a throwaway S3 server on loopback.
# shellcheck shell=bash

daemons=()
# Files that the server makes outside its folder.
strays=()

fail() {
  echo "with-$server: $1" >&2
  exit 2
}

# Usage: prepare SERVER COUNT_OF_ARGUMENTS HOW_TO_INSTALL TOOL...
prepare() {
  server=$1
  (($2)) || fail "name a command to run, as in: scripts/with-$server.sh npm run test:s3"
  for tool in "${@:4}" curl node setpriv setsid; do
    command -v "$tool" >/dev/null || fail "$tool is missing. $3"
  done
  # Not under TMPDIR: the daemons' sockets go here, and a socket's path is limited to 107 bytes.
  dir=$(mktemp -d "/tmp/oblivious-$server.XXXXXX")
  trap stop EXIT
}

stop() {
  { kill -KILL "${daemons[@]}" || true; wait "${daemons[@]}" || true; } 2>/dev/null
  rm -rf "$dir" "${strays[@]}"
}

# A daemon is out of reach of Ctrl-C, so that the command can still clean up, and dies with this script even if the
# script is killed outright.
daemon() {
  setsid setpriv --pdeathsig KILL "$@" </dev/null >>"$dir/start.log" 2>&1 &
  daemons+=($!)
}

step() {
  timeout --foreground 120 "$@" </dev/null >>"$dir/start.log" 2>&1 && return
  tail -n 20 "$dir"/*.log >&2
  fail "the server did not start: $1 failed."
}

# All the ports are held until all are known, so that they differ.
free_ports() {
  node -e '
    const listen = () => new Promise((done) => { const s = net.createServer().listen(0, "127.0.0.1", () => done(s)); });
    Promise.all(Array.from({ length: process.argv[1] }, listen)).then((servers) => {
      console.log(servers.map((s) => s.address().port).join(" "));
      servers.forEach((s) => s.close());
    });' "$1"
}

# Usage: serve URL COMMAND...
# Waits until the server takes the bucket, and runs the command as the user "test".
serve() {
  step curl --disable --silent --show-error --fail --noproxy '*' --retry 110 --retry-delay 1 --retry-all-errors \
    --request PUT --aws-sigv4 aws:amz:us-east-1:s3 --user test:testsecret \
    --header 'x-amz-content-sha256: UNSIGNED-PAYLOAD' "$1/oblivious"
  echo "with-$server: the S3 gateway is at $1" >&2
  # The user's own settings must not lead the command to a real account, nor its requests to a proxy.
  unset "${!AWS_@}"
  no_proxy=127.0.0.1,localhost,${no_proxy:-${NO_PROXY:-}}
  export no_proxy OBLIVIOUS_TEST_S3=$1 OBLIVIOUS_TEST_S3_SERVER=$server AWS_ENDPOINT_URL=$1 AWS_REGION=us-east-1 \
    AWS_ACCESS_KEY_ID=test AWS_SECRET_ACCESS_KEY=testsecret \
    AWS_CONFIG_FILE=/dev/null AWS_SHARED_CREDENTIALS_FILE=/dev/null AWS_EC2_METADATA_DISABLED=true
  setpriv --pdeathsig TERM -- "${@:2}"
}

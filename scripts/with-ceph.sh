#!/usr/bin/env bash
# Usage: scripts/with-ceph.sh COMMAND...
#
# Starts a throwaway Ceph cluster with its S3 gateway on loopback, runs the command, stops the cluster and exits as the
# command did. The command finds the gateway's URL in OBLIVIOUS_TEST_S3, and the AWS variables set so that
# `--store s3://oblivious/any/prefix` works. Objects are kept in memory, up to 4 GiB.
#
# Needs: apt-get install --no-install-recommends radosgw ceph-mon ceph-osd curl
set -euo pipefail
# shellcheck source=scripts/s3-server.sh
source "$(dirname "$0")/s3-server.sh"

prepare ceph "$#" 'On Debian: apt-get install --no-install-recommends radosgw ceph-mon ceph-osd curl' \
  ceph ceph-mon ceph-osd monmaptool radosgw radosgw-admin
read -r monitor_port gateway_port < <(free_ports 2)
gateway=http://127.0.0.1:$gateway_port
fsid=$(cat /proc/sys/kernel/random/uuid)

export CEPH_CONF=$dir/ceph.conf
mkdir "$dir"/{mon,osd,rgw}
cat >"$CEPH_CONF" <<CONF
[global]
fsid = $fsid
mon host = v2:127.0.0.1:$monitor_port
ms bind msgr1 = false
ms mon client mode = crc
auth cluster required = none
auth service required = none
auth client required = none
osd pool default size = 1
osd pool default pg num = 8
osd pool default pgp num = 8
osd crush chooseleaf type = 0
run dir = $dir
crash dir = $dir
log file = $dir/\$name.log
mon cluster log file = $dir/cluster.log
[mon]
mon data = $dir/mon
mon data avail crit = 1
[osd]
public addr = 127.0.0.1
cluster addr = 127.0.0.1
osd data = $dir/osd
osd objectstore = memstore
memstore device bytes = 4294967296
[client]
rgw data = $dir/rgw
# Without tcp_nodelay a small reply waits for a delayed acknowledgement.
rgw frontends = beast endpoint=127.0.0.1:$gateway_port tcp_nodelay=1
CONF

step monmaptool --create --fsid "$fsid" --addv a "[v2:127.0.0.1:$monitor_port]" "$dir/monmap"
step ceph-mon -i a --mkfs --monmap "$dir/monmap"
daemon ceph-mon -i a -f
step ceph osd create
step ceph-osd -i 0 --mkfs
daemon ceph-osd -i 0 -f
daemon radosgw -f
step curl --disable --silent --show-error --fail --noproxy '*' --retry 110 --retry-delay 1 --retry-all-errors "$gateway"

# The tests sign in as these two. The second has room for three objects, and stands for a server that is full.
step radosgw-admin user create --uid test --display-name test --access-key test --secret testsecret
step radosgw-admin user create --uid cramped --display-name cramped --access-key cramped --secret crampedsecret \
  --rgw-user-default-quota-max-objects=3

serve "$gateway" "$@"

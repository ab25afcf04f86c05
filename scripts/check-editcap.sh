#!/usr/bin/env bash
# Passes each sample through Wireshark's editcap and mergecap, and through zstd and lz4, and checks that its tracks
# and findings stay the same. Needs those four programs and a built command line. Arguments replace the samples.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
for program in editcap mergecap zstd lz4; do
  command -v "$program" >/dev/null || { echo "$program is not installed." >&2; exit 2; }
done
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
[ $# -gt 0 ] || set -- "$root"/samples/*.gz

analyze() { node "$root/dist/cli/dtxscope.js" analyze --json --identities mask --fail-on never "$@"; }

# Of a pcap in this machine's byte order: Linux cooked, its second version, or else Ethernet.
link_header_size() {
  case $(($(od -An -tu4 -j20 -N4 "$1"))) in
    113) echo 16 ;;
    276) echo 20 ;;
    *) echo 14 ;;
  esac
}

# Reads reports, the original first, and names those that differ from it in more than packet numbers.
read -r -d '' COMPARE <<'JS' || true
const { readFileSync } = require('node:fs');
const [sample, ...files] = process.argv.slice(1);
const [original, ...variants] = files.flatMap((file) => {
  const report = JSON.parse(readFileSync(file, 'utf8'));
  return report.captures ?? { file, ...report };
});
const facts = ({ channels, findings }) => [
  ...channels.flatMap(({ id, tracks }) => tracks.map((t) => `${id} ${t.direction} ${t.tap} ${JSON.stringify(t.counts)}`)),
  ...findings.map((f) => `${f.channel} ${f.direction} ${f.tap} ${f.severity} ${f.rule} ${f.blame} x${f.packets.length}`),
];
const expected = facts(original);
for (const variant of variants) {
  const found = facts(variant);
  const differences = [
    ...expected.filter((fact) => !found.includes(fact)).map((fact) => `  - ${fact}`),
    ...found.filter((fact) => !expected.includes(fact)).map((fact) => `  + ${fact}`),
  ];
  if (differences.length === 0) continue;
  console.log([`${sample}, ${variant.file}:`, ...differences].join('\n'));
  process.exitCode = 1;
}
if (!process.exitCode) console.log(`${sample}: the same in ${variants.length} forms`);
JS

status=0
for sample in "$@"; do
  sample=$(cd "$(dirname "$sample")" && pwd)/$(basename "$sample")
  (
    cd "$(mktemp -d "$scratch/XXXXXX")"
    editcap -F pcap "$sample" plain
    editcap -F pcapng plain pcapng
    editcap -F nsecpcap plain nanosecond
    editcap -F pcap -C "$(link_header_size plain)" -T rawip plain raw-ip
    mergecap -w twice plain plain
    zstd -q plain -o zstd
    lz4 -q plain lz4
    editcap -c 1000 plain part
    analyze --separately "$sample" plain pcapng nanosecond raw-ip twice zstd lz4 >converted
    analyze $(ls -r part_*) >split
    node -e "$COMPARE" "$(basename "$sample")" converted split
  ) || status=1
done
exit $status

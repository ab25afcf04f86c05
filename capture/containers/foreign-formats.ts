// Says what a file is when it is no capture that we read.

const UNPACK = 'Unpack it and open the capture inside.';
const RECOMPRESS = 'Decompress it first; gzip, zstd and lz4 can be opened as they are.';
const CONVERT = 'Convert it with "editcap -F pcapng IN OUT.pcapng", or save it as pcapng from Wireshark.';
const WHAT_WE_READ = 'Open a pcap, pcapng or gr-gsm burst file, such as "tcpdump -w FILE" writes, or a log of OsmoBTS.';

/** Enough to reach a tar header's magic. */
export const HEAD_SIZE = 512;

/** Patterns are matched against the first bytes, read as Latin-1. */
/* eslint-disable no-control-regex */
const FORMATS: readonly (readonly [pattern: RegExp, what: string, advice: string])[] = [
  [/^PK(\x03\x04|\x05\x06|\x07\x08)/, 'a zip archive', UNPACK],
  [/^7z\xbc\xaf/, 'a 7-Zip archive', UNPACK],
  [/^Rar!/, 'a RAR archive', UNPACK],
  [/^.{257}ustar/s, 'a tar archive', UNPACK],
  [/^BZh[1-9]/, 'compressed with bzip2', RECOMPRESS],
  [/^\xfd7zXZ/, 'compressed with xz', RECOMPRESS],
  [/^\x02\x21\x4c\x18/, 'in the legacy lz4 format', 'Decompress it first, with "lz4 -d".'],
  [/^snoop\0/, 'a Sun snoop capture', CONVERT],
  [/^(GMBU|RTSS)/, 'a Microsoft Network Monitor capture', CONVERT],
  [/^(XCP\0|VL\0\0)/, 'a NetXRay or Windows Sniffer capture', CONVERT],
  [/^TRSNIFF/, 'a Sniffer capture', CONVERT],
  [/^\x7fver/, 'an OmniPeek capture', CONVERT],
  [/^ObserverPktBuffer/, 'a Viavi Observer capture', CONVERT],
  [/^\0\0\x02\0\x12\x05\0\x10/, 'a Tektronix K12 or K15 recording', CONVERT],
  [/^\+-{9}\+-{15}\+/, 'a Tektronix K12 text recording', CONVERT],
  [/^Session Transcript/, 'a Catapult DCT2000 log', CONVERT],
  [/^#!rtpplay/, 'an rtpdump recording', CONVERT],
  [/^#!AMR/, 'an AMR audio file, which holds no packets', WHAT_WE_READ],
  [/^RIFF.{4}WAVE/s, 'a WAV audio file', WHAT_WE_READ],
  [/^%PDF/, 'a PDF document', WHAT_WE_READ],
  [/^(\x89PNG|\xff\xd8\xff|GIF8)/, 'a picture', WHAT_WE_READ],
  [
    /^(\xff\xfe|\xfe\xff)/,
    'UTF-16 text',
    'If it was a capture, PowerShell\'s ">" has ruined it: capture again with "-w FILE", or redirect in cmd.exe.',
  ],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer', 'Fetch the capture itself with "git lfs pull".'],
  [/^\s*<(!doctype html|html)/i, 'a web page', 'The download probably failed: fetch the capture again.'],
  [
    /^(tcpdump: |\d\d:\d\d:\d\d\.\d{6} )/,
    'text that tcpdump printed',
    'Capture with "tcpdump -w FILE", and keep its messages out of the file.',
  ],
  [/^[0-9a-f]{4,8}:?( +[0-9a-f]{2}){4}/im, 'a hex dump', 'Convert it with text2pcap.'],
  [/^[^\0-\x08\x0e-\x1a\x1c-\x1f]+$/, 'text', WHAT_WE_READ],
  [/^\0+$/, 'filled with zeros', 'It was probably never written to the disk: copy or capture it again.'],
];
/* eslint-enable no-control-regex */

/** Continues a sentence that starts with the file's name. */
export function describeForeignFile(head: Uint8Array): string {
  const text = String.fromCharCode(...head.subarray(0, HEAD_SIZE));
  const known = FORMATS.find(([pattern]) => pattern.test(text));
  if (known) return `seems to be ${known[1]}. ${known[2]}`;
  return `is not a pcap, pcapng or gr-gsm burst file. If Wireshark opens it, save it as pcapng there.`;
}

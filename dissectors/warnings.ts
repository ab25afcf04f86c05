import { LIMITS } from './limits';
import { plural } from './number-text';

/** A damaged file may name thousands, and the warning has to stay one sentence. */
const MAX_LISTED_LINK_TYPES = 8;

const LIMIT_WARNINGS = {
  layers: `Some packets have more than ${LIMITS.layers} nested headers; what lies deeper was not read.`,
  flows:
    `The capture has more than ${LIMITS.flows} flows; of the later ones, only those that look like speech or ` +
    'its signalling on the usual ports were read. Capture with a filter for the hosts of interest.',
  speechFlows: `The capture has more than ${LIMITS.speechFlows} flows; the later ones were not read. Split the file.`,
  carriers: `The capture has more than ${LIMITS.carriers} radio carriers; the later ones were not read.`,
  tcpStreams: `The capture has more than ${LIMITS.tcpStreams} IPA and SIP streams; the later ones were not read.`,
  fragmentedDatagrams: `More than ${LIMITS.fragmentedDatagrams} IP datagrams lacked fragments at one time; the oldest were dropped.`,
  keptBytes: `More than ${LIMITS.keptBytes >> 20} MiB were reassembled; later reassembled data is analysed but has no field tree.`,
} as const;

const LOG_WITHOUT_DTX =
  'The log has no line about DTX, so it proves nothing. On the BTS, set "logging level l1p debug" and ' +
  '"logging level l1c debug", and make a call.';

/** Collects what the user should know about how the packets were read. */
export class Warnings {
  private readonly limits = new Set<keyof typeof LIMIT_WARNINGS>();
  private shortenedPackets = 0;
  private readonly unknownLinkTypes = new Map<number, number>();

  /** Null without a BTS's log. */
  private logShowsDtx: boolean | null = null;

  btsLog(isAboutDtx: boolean): void {
    this.logShowsDtx ||= isAboutDtx;
  }

  packetShortened(): void {
    this.shortenedPackets++;
  }

  limitReached(limit: keyof typeof LIMIT_WARNINGS): void {
    this.limits.add(limit);
  }

  unknownLinkType(linkType: number): void {
    this.unknownLinkTypes.set(linkType, (this.unknownLinkTypes.get(linkType) ?? 0) + 1);
  }

  sentences(): string[] {
    const sentences = [...this.limits].map((limit) => LIMIT_WARNINGS[limit]);
    if (this.logShowsDtx === false) sentences.push(LOG_WITHOUT_DTX);
    if (this.shortenedPackets > 0) {
      sentences.push(
        `${plural(this.shortenedPackets, 'packet')} reached the capture shorter than IP says. ` +
          'If a mirror port or a tunnel truncates them, turn that off.',
      );
    }
    if (this.unknownLinkTypes.size > 0) {
      const count = [...this.unknownLinkTypes.values()].reduce((sum, each) => sum + each);
      const types = [...this.unknownLinkTypes.keys()].slice(0, MAX_LISTED_LINK_TYPES).join(', ');
      sentences.push(
        `${plural(count, 'packet')} of link type ${types} could not be read. ` +
          'Capture on an Ethernet or loopback interface, or with "tcpdump -i any".',
      );
    }
    return sentences;
  }
}

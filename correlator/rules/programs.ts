// Which programs the capture shows. A BTS or a gateway of another make can have the same fault for another reason.
import type { Program } from '../catalog/known-causes';
import type { ChannelContext } from '../channels/context';
import type { Track } from '../track';
import type { LogDialect } from '../../dissectors/events';

/** OsmoBTS from 1.7 on needs libosmocore 1.9. */
const FIRST_VERSION_WITH_NEW_CORE = [1, 7];
/** ortp sends its first RTCP report within this time. */
const RTCP_SECONDS = 7;

const EVIDENCE: Record<Program, (context: ChannelContext, track: Track) => boolean> = {
  'osmo-bts': ({ isOsmoBts }) => isOsmoBts,
  'osmo-bts-trx': isTrxModel,
  'old osmo-bts-trx': (context) => isTrxModel(context) && !hasNewCore(context),
  'osmo-bts-dsp': (context) => context.call?.link?.software.model === 'dsp' || isLoggedBy(context, 'dsp'),
  'osmo-bts-virtual': ({ call }) => call?.link?.software.model === 'virtual',
  twrtp: usesTwrtp,
  // Osmux has no other implementation.
  'libosmo-netif': ({ rtp }) => [...rtp.values()].some(({ isOsmux }) => isOsmux),
  'osmo-mgw': ({ rtp }, track) => rtp.get(track)?.recordings[0].isFromOsmoMgw === true,
};

export function isShownBy(program: Program, context: ChannelContext, track: Track): boolean {
  return EVIDENCE[program](context, track);
}

/** No other BTS speaks TRXD. */
function isTrxModel(context: ChannelContext): boolean {
  const { call, radio } = context;
  const hasTrxd = [...radio.values()].some(({ recording }) => recording.place.carrier.source === 'trxd');
  return hasTrxd || call?.link?.software.model === 'trx' || isLoggedBy(context, 'trx');
}

function isLoggedBy({ logs }: ChannelContext, dialect: LogDialect): boolean {
  return logs.some(({ recording }) => recording.track.log?.dialect === dialect);
}

function hasNewCore({ call }: ChannelContext): boolean {
  const [major, minor] = call?.link?.software.version ?? [0, 0];
  const [leastMajor, leastMinor] = FIRST_VERSION_WITH_NEW_CORE;
  return major > leastMajor || (major === leastMajor && minor >= leastMinor);
}

/** The other RTP library of OsmoBTS, ortp, always sends RTCP. */
function usesTwrtp(context: ChannelContext): boolean {
  const uplink = [...context.rtp.values()].find(({ track, isOsmux }) => track.direction === 'uplink' && !isOsmux);
  if (!uplink || !context.isOsmoBts || !hasNewCore(context)) return false;
  return uplink.track.endTime - uplink.track.startTime > RTCP_SECONDS && !uplink.recordings[0].hasRtcp;
}

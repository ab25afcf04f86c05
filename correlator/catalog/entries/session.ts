import type { RuleEntry } from '../entry';

export const SESSION_ENTRIES = {
  'one-way-audio': {
    title: 'Speech does not arrive',
    severity: 'error',
    varies:
      'A warning where no RSL or SIP shows that the call is connected and not on hold. Info where the capture may ' +
      'hold only one direction.',
    taps: ['rtp'],
    condition:
      'One direction of a connected call never starts, or stops for over 5 s while the other goes on, or goes to another port than signalling names. Or both stop over 5 s before the call ends.',
    exempt:
      'Ringing, hold and clearing, as SIP, MGCP, RSL or call control shows them; a sender that sends no SID_UPDATE.',
    authority: 'RFC 3264 §5.1; TS 24.008 §5.2',
    heard: 'One party hears nothing.',
  },
  'speech-unusable': {
    title: 'Most frames are bad',
    severity: 'error',
    taps: ['air', 'phy', 'rtp'],
    condition: 'For 3 s or more, most frames of a direction are damaged (Q=0), or are empty although no SID came.',
    exempt: 'Bad frames between the SIDs of a pause; ringing, hold and clearing.',
    authority: 'TS 26.091: a decoder mutes after a few bad frames',
    heard: 'Broken speech, then silence.',
  },
  'cmr-ignored': {
    title: 'Mode request not followed',
    severity: 'warning',
    taps: ['rtp'],
    condition: 'From 1 s after a CMR, and while it stands, 25 or more speech frames come back in a higher mode.',
    exempt: 'A lower mode than requested; a request for a mode outside the set.',
    authority: 'RFC 4867 §4.3.1',
    heard: 'The receiver asked for a mode that its radio link can carry, so it loses frames.',
  },
  'sdp-mismatch': {
    title: "Stream against its receiver's SDP",
    severity: 'warning',
    varies:
      'An error for another codec or packing. Info where MGCP names no packing, which OsmoMGW takes for any, and for another payload type than RSL names.',
    taps: ['rtp'],
    condition:
      "Payload type, codec or packing is not the SDP's, a packet is longer than maxptime, or mode changes break " +
      'mode-change-period or mode-change-neighbor.',
    exempt: '1 s around a new SDP; an offer that was refused; a single mode change.',
    authority: 'RFC 4867 §8.1, §8.3.1; RFC 3264 §5.1',
    heard: 'A receiver that believes its SDP plays garbled audio or none.',
  },
} as const satisfies Record<string, RuleEntry>;

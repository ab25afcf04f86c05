// Hides who called whom. What names a network or a handset model stays.
import { TAC_DIGITS } from '../../../correlator/imei';
import type { CallReport, ChannelReport, Report, SubscriberReport, WatchEvent } from '../schema';

/** The country and the first two digits of the network. */
const NETWORK_DIGITS = 5;

type Parties = ChannelReport['sipParties'];

function masked(text: string | null, kept: number): string | null {
  return text === null ? null : text.slice(0, kept).padEnd(text.length, '*');
}

export function maskedSubscriber({ imsi, tmsi, imei, number }: SubscriberReport): SubscriberReport {
  return {
    imsi: masked(imsi, NETWORK_DIGITS),
    tmsi: masked(tmsi, '0x'.length),
    imei: masked(imei, TAC_DIGITS),
    number: masked(number, 0),
  };
}

function maskedParties(parties: Parties): Parties {
  return parties && { from: '***', to: '***' };
}

export function maskedChannel<Channel extends Pick<ChannelReport, 'subscriber' | 'sipParties'>>(
  channel: Channel,
): Channel {
  const { subscriber, sipParties } = channel;
  return { ...channel, subscriber: subscriber && maskedSubscriber(subscriber), sipParties: maskedParties(sipParties) };
}

export function maskedCall(call: CallReport): CallReport {
  return { ...call, subscribers: call.subscribers.map(maskedSubscriber), sipParties: maskedParties(call.sipParties) };
}

export function maskedReport<Whole extends Report>(report: Whole): Whole {
  return { ...report, calls: report.calls.map(maskedCall), channels: report.channels.map(maskedChannel) };
}

export function maskedEvent(event: WatchEvent): WatchEvent {
  if (event.event === 'call') return { ...event, channels: event.channels.map(maskedChannel) };
  return event.event === 'report' ? { ...event, report: maskedReport(event.report) } : event;
}

export function holdsIdentities({ channels }: Report): boolean {
  return channels.some(({ subscriber, sipParties }) => subscriber !== null || sipParties !== null);
}

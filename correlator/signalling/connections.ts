import type { ChannelPlace, ConnectionEvent, Lchan, MoveCommand, RslLink } from '../../dissectors/events';
import { channelNumberOf, trafficChannelOf } from '../../dissectors/protocols/layer3/rr-elements';
import { MobileConnection } from './mobile-connection';
import { leadsTo } from './move-match';
import { type Move, Stay } from './stay';
import type { Span } from './stops';
import { TmsiDirectory } from './tmsi-directory';

/** A BSC gives up on an assignment or a handover after about this time (T3107, T3103). */
const LONGEST_MOVE_SECONDS = 10;
/** A message is repeated, or crosses the command to leave, within this time. */
const REPEAT_SECONDS = 3;
/** GSMTAP shows no release. The timers of call set-up let an SDCCH be quiet no longer than this. */
const LONGEST_SDCCH_PAUSE_SECONDS = 30;
/** A channel of which nothing was heard for so long has lost its release. */
const FORGOTTEN_SECONDS = 600;

/** A channel number is one byte. */
const CHANNEL_NUMBERS = 256;

function keyOf({ link, site, arfcn, channelNumber }: ChannelPlace): number | string {
  return link ? keyOnLink(link, channelNumber) : `${site} ${arfcn} ${channelNumber}`;
}

/** A number, as every measurement report looks its channel up. */
function keyOnLink(link: RslLink, channelNumber: number): number {
  return link.id * CHANNEL_NUMBERS + channelNumber;
}

function only<Item>(items: readonly Item[]): Item | null {
  return items.length === 1 ? items[0] : null;
}

/** Follows each mobile from channel to channel. Where two mobiles would fit, a channel gets neither. */
export class Connections {
  private readonly directory = new TmsiDirectory();
  private readonly current = new Map<number | string, Stay>();
  /** Those whose mobile has not yet been heard on its new channel. */
  private moves: Move[] = [];
  /** The stays on traffic channels in GSMTAP, by channel number, also those that are over. */
  private readonly heard = new Map<number, Stay[]>();

  advance(event: ConnectionEvent): void {
    const { place, step, time } = event;
    if (this.moves.length > 0) this.forgetMovesFarFrom(time);
    const stay = this.stayFor(event);
    if (!stay) return;
    stay.lastTime = time;
    if (event.isFromMobile) {
      stay.arrivalTime ??= time;
      stay.failureTime = null;
    }
    if (event.isInitial) stay.origin = 'request';
    stay.connection.advance(event, trafficChannelOf(place.channelNumber) !== null);

    if (step.type === 'activated') stay.activation = step;
    else if (step.type === 'move') this.command(stay, step, event);
    else if (step.type === 'move-failed') this.cancelMove(stay);
    else if (step.type === 'link-failed') stay.failureTime ??= time;
    else if (step.type === 'dismissed') stay.dismissal ??= { time, isFailure: step.isFailure };
    else if (step.type === 'released') {
      stay.isReleased = true;
      this.current.delete(keyOf(place));
    }
  }

  /** The stay on a traffic channel that RSL has just shown to be in use. */
  onLink(link: RslLink, { rate, subchannel, timeslot }: Lchan, time: number): Stay {
    const channelNumber = channelNumberOf(rate, subchannel, timeslot);
    const known = this.current.get(keyOnLink(link, channelNumber));
    const stay = known ?? this.begin({ link, site: link.btsAddress, arfcn: null, channelNumber }, time);
    stay.lastTime = time;
    return stay;
  }

  /** The stay that an assignment in GSMTAP sets up, or whose mode it changes. */
  assignedOn(place: ChannelPlace): Stay | null {
    const stay = this.current.get(keyOf(place));
    return stay?.move?.target ?? stay ?? null;
  }

  /** The one stay whose messages GSMTAP shows on a traffic channel during some speech. */
  heardOn(arfcn: number | null, { rate, subchannel, timeslot }: Lchan, { from, to }: Span): Stay | null {
    const stays = this.heard.get(channelNumberOf(rate, subchannel, timeslot)) ?? [];
    const isThen = ({ firstTime, lastTime }: Stay): boolean => firstTime < to + REPEAT_SECONDS && lastTime >= from;
    return only(stays.filter((stay) => stay.place?.arfcn === arfcn && isThen(stay)));
  }

  /** No open call began before `time`. */
  forgetBefore(time: number): void {
    const isKept = ({ lastTime }: Stay): boolean => lastTime > time - FORGOTTEN_SECONDS;
    for (const [key, stay] of this.current) if (!isKept(stay)) this.current.delete(key);
    for (const [channelNumber, stays] of this.heard) this.heard.set(channelNumber, stays.filter(isKept));
  }

  private forgetMovesFarFrom(time: number): void {
    this.moves = this.moves.filter((move) => Math.abs(time - move.time) <= LONGEST_MOVE_SECONDS);
  }

  /** The capture may lack the end of one mobile's stay, and the start of the next one's. */
  private stayFor(event: ConnectionEvent): Stay | null {
    const { place, step, time } = event;
    const known = this.current.get(keyOf(place)) ?? null;
    switch (step.type) {
      case 'activated':
        return this.begin(place, time);
      case 'released':
      case 'move-failed':
        return known;
      case 'link-failed':
      case 'dismissed':
        return known ?? this.begin(place, time);
      case 'link-up':
        return this.arrive(event, known) ?? known;
      case 'move-complete': {
        const isJustCome = known !== null && time - (known.arrivalTime ?? time) < REPEAT_SECONDS;
        return this.arrive(event, known) ?? (isJustCome ? known : this.begin(place, time));
      }
      default:
        return known && isSameMobile(known, event) ? known : this.begin(place, time);
    }
  }

  private begin(place: ChannelPlace, time: number): Stay {
    return this.settle(new Stay(new MobileConnection(this.directory), time), place);
  }

  private settle(stay: Stay, place: ChannelPlace): Stay {
    stay.place = place;
    this.current.set(keyOf(place), stay);
    if (place.link === null && trafficChannelOf(place.channelNumber)) {
      this.heard.set(place.channelNumber, [...(this.heard.get(place.channelNumber) ?? []), stay]);
    }
    return stay;
  }

  private command(stay: Stay, command: MoveCommand, { place, time }: ConnectionEvent): void {
    if (stay.move && JSON.stringify(stay.move.command) === JSON.stringify(command)) return;
    this.cancelMove(stay);
    const move: Move = { command, from: place, connection: stay.connection, time, target: null };
    // An assignment to the channel that the mobile is on only changes its mode.
    const isTunedAsCommanded = place.link ? stay.activation !== null : place.arfcn === command.arfcn;
    // After a hole in its TCP stream, a command is read later than the arrival that followed it.
    const waiting = [...this.current.values()].filter(
      (other) =>
        other !== stay &&
        other.origin === null &&
        (other.arrivalTime ?? time) >= time &&
        other.activation !== null &&
        time - other.firstTime <= LONGEST_MOVE_SECONDS &&
        leadsTo(move, other.place!, other.activation),
    );
    const staysPut = isTunedAsCommanded && command.handoverReference === null && leadsTo(move, place, stay.activation);
    if (staysPut && waiting.length === 0) return;

    stay.move = move;
    this.moves.push(move);
    const target = place.link ? only(waiting) : new Stay(stay.connection, time);
    if (target) aim(move, target);
  }

  private cancelMove(stay: Stay): void {
    this.moves = this.moves.filter((move) => move !== stay.move);
    stay.move = null;
  }

  /** The stay of the mobile that was sent to the event's channel, if there is just one. */
  private arrive({ place, time }: ConnectionEvent, known: Stay | null): Stay | null {
    const vacant = known?.isVacant && place.link ? known : null;
    const fits = (move: Move): boolean =>
      move !== known?.move && !move.target?.place && leadsTo(move, place, vacant?.activation ?? null);
    const isInUse = place.link !== null && known !== null && known.activation !== null && vacant === null;
    const move =
      this.moves.find(({ target }) => known && target === known) ?? (isInUse ? null : only(this.moves.filter(fits)));
    if (!move) return null;
    this.moves = this.moves.filter((other) => other !== move);
    const target = move.target ?? vacant ?? new Stay(move.connection, time);
    aim(move, target);
    return target === known ? target : this.settle(target, place);
  }
}

function aim(move: Move, target: Stay): void {
  move.target = target;
  target.connection = move.connection;
  target.origin = 'move';
}

function isSameMobile(stay: Stay, { place, step, time, isInitial }: ConnectionEvent): boolean {
  if (isInitial) {
    const isRepeat = stay.origin === 'request' && time - (stay.arrivalTime ?? time) < REPEAT_SECONDS && !stay.move;
    const identity = step.type === 'request' ? step.identity : null;
    return place.link && stay.isVacant ? true : isRepeat && !stay.connection.contradicts(identity);
  }
  if (time - (stay.leavingTime ?? time) > (stay.dismissal ? REPEAT_SECONDS : LONGEST_MOVE_SECONDS)) return false;
  const mayPause = place.link !== null || trafficChannelOf(place.channelNumber) !== null;
  return mayPause || time - stay.lastTime <= LONGEST_SDCCH_PAUSE_SECONDS;
}

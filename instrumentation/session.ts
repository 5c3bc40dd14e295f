import type { StoreInfo, Transport } from '../recording/protocol';
import { EpicRegistry } from './epics/registry';
import type { InspectOptions } from './options';
import { Dispatches } from './store/dispatches';
import { States } from './store/states';
import { Values } from './values/values';
import { EventLog } from './wire/event-log';
import { StructureLog } from './wire/structure-log';
import { Uplink } from './wire/uplink';

const DEFAULT_MAX_EVENTS = 250_000;
let storesSoFar = 0;

/** The recording of one store. */
export class Session {
  /** False once a fault of ours has stopped recording. Every hook then only passes things on. */
  active = true;
  readonly info: StoreInfo;
  readonly log: EventLog;
  readonly structure: StructureLog;
  readonly values: Values;
  readonly epics = new EpicRegistry(this);
  readonly dispatches = new Dispatches(this);
  readonly states = new States(this);
  private readonly uplink: Uplink;

  constructor(
    readonly options: InspectOptions,
    transport: Transport,
    mode: StoreInfo['mode'],
  ) {
    storesSoFar++;
    this.info = {
      name: options.name?.slice(0, 200) ?? (storesSoFar === 1 ? 'store' : `store ${storesSoFar}`),
      startedAt: Date.now(),
      mode,
      rxjs: 0,
      recordsDependencies: options.recordDependencies === true,
      storeCount: mode === 'root-epic' ? 1 : 0,
    };
    this.uplink = new Uplink(this, transport);
    this.log = new EventLog(this.uplink, options.maxEvents ?? DEFAULT_MAX_EVENTS, this.info.startedAt);
    this.structure = new StructureLog(this.uplink);
    this.values = new Values(this.log, options.redact);
    this.guard(() => this.uplink.open());
  }

  /** Runs our own code, so that a fault in it never reaches the app. */
  guard<T>(work: () => T): T | undefined {
    if (!this.active) return undefined;
    try {
      return work();
    } catch (fault) {
      return this.fail(fault);
    }
  }

  fail(fault: unknown): undefined {
    if (!this.active) return undefined;
    this.active = false;
    try {
      console.error('Epicscope stopped recording after a fault of its own. The app carries on.', fault);
      this.updateInfo({ fault: String(fault).slice(0, 500) });
    } catch {
      // The transport is what failed, or the stack is still full.
    }
    return undefined;
  }

  updateInfo(change: Partial<StoreInfo>): void {
    Object.assign(this.info, change);
    this.uplink.announce();
  }
}

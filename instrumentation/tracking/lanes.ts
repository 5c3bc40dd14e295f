import { Role, SOURCES, type Family, type OperatorRecord, type Source } from '../../recording/protocol';
import type { CallSite } from '../call-sites';
import type { EpicEntry } from '../epics/registry';
import type { Session } from '../session';
import { sourceOf, textProperty } from '../values/properties';
import type { Watch } from './watch';

/** A custom operator is made of several primitives. Its lane shows the family that says most. */
const TELLING: Partial<Record<Family, number>> = {
  pass: 1,
  hold: 2,
  fifo: 3,
  batch: 3,
  latest: 4,
  merge: 5,
  switch: 6,
  exhaust: 6,
};

/** One operator, or one source, at one place in an epic. */
export class Lane {
  readonly children = new Map<number, Lane>();

  constructor(
    private readonly session: Session,
    readonly record: OperatorRecord,
    readonly consumer: Lane | null,
    readonly site: CallSite | undefined,
  ) {}

  markAsTimer(): void {
    if (!this.record.timer) this.session.structure.operators.update(this.record, { timer: true });
  }

  learnFamily(family: Family, corrects: boolean): void {
    const known = this.record.family;
    if (family === known || (!corrects && (TELLING[family] ?? 0) <= (TELLING[known] ?? 0))) return;
    this.session.structure.operators.update(this.record, { family });
  }
}

/** The lane for a new subscription. `pipedInto` is the operator that it is the source of, if any. */
export function laneFor(
  watch: Watch,
  entry: EpicEntry,
  consumer: Lane | null,
  role: Role,
  pipedInto?: Watch,
): Lane {
  const stage = watch.stage ?? pipedInto?.stage;
  const position = watch.stage?.position ?? -1;
  const source: Source | undefined = watch.stage
    ? undefined
    : (watch.source ?? (!stage && readsPromise(watch) ? 'promise' : 'other'));
  const place = (stage?.site.key ?? 0) * 1024 + position + 1;
  const key = (place * 4 + role) * 8 + (source ? SOURCES.indexOf(source) + 1 : 0);
  const siblings = consumer?.children ?? entry.outputLanes;
  let lane = siblings.get(key);
  if (lane) return lane;

  if (role !== Role.Upstream && watch.stage) lane = sameDownstream(consumer, watch.stage.site, position);
  if (!lane) {
    const { structure } = watch.session;
    const record = structure.operators.add({
      id: 0,
      epic: entry.record.id,
      consumer: consumer?.record.id ?? 0,
      role,
      site: structure.siteOf(stage?.site.frame ?? ''),
      position,
      argumentCount: stage?.argumentCount ?? 0,
      source,
      hint: watch.stage && (watch.stage.method ?? classHint(watch)),
      chained: stage?.method === undefined ? undefined : true,
      family: 'unknown',
    });
    lane = new Lane(watch.session, record, consumer, stage?.site);
  }
  siblings.set(key, lane);
  return lane;
}

/** RxJS's own way to read a promise ends by handing stray errors to the host. */
function readsPromise({ stream }: Watch): boolean {
  return sourceOf(stream._subscribe).includes('.then(null,');
}

/** A stream that opens itself again, as a recursive poll does, goes back to its own lanes. */
function sameDownstream(from: Lane | null, site: CallSite, position: number): Lane | undefined {
  for (let lane = from; lane && site.key !== 0; lane = lane.consumer) {
    if (lane.site === site && lane.record.position === position) return lane;
  }
  return undefined;
}

function classHint({ stream: { operator } }: Watch): string | undefined {
  const name = /^(\w)(\w+)Operator\d*$/.exec(textProperty(operator?.constructor, 'name'));
  return name ? name[1]!.toLowerCase() + name[2]! : undefined;
}

import {
  Role,
  SOURCES,
  type Family,
  type OperatorId,
  type OperatorRecord,
  type Source,
} from '../../recording/protocol';
import { hasOwn } from '../platform/older-engines';
import type { CallSite, Stage } from '../rxjs/stages';
import { operatorOf, type Stream } from '../rxjs/types';
import { sourceOf, textProperty } from '../values/properties';
import type { StructureLog } from '../wire/structure-log';
import { findByKey, type Keyed } from './keyed-list';
import type { Precedent } from './pipe-sites';
import type { Scope } from './scope';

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

/** The key of a lane that `unseenOperator` made. */
const UNSEEN = -1;

/** A lane, or an epic, as what other lanes lead into. */
export interface LaneParent {
  newestLane: Lane | null;
}

/** One operator, or one source, at one place in an epic. */
export class Lane implements LaneParent, Keyed<Lane> {
  newestLane: Lane | null = null;
  /** Where its callback has piped. */
  newestPrecedent: Precedent | null = null;
  readonly older: Lane | null;
  readonly id: OperatorId;
  /** How many lanes lie between it and the epic's output. */
  readonly depth: number;

  constructor(
    private readonly structure: StructureLog,
    readonly record: OperatorRecord,
    readonly consumer: Lane | null,
    readonly site: CallSite | undefined,
    parent: LaneParent,
    /** Tells it from the others that lead into its parent. */
    readonly key: number,
  ) {
    this.older = parent.newestLane;
    parent.newestLane = this;
    this.id = structure.operators.add(record).id;
    this.depth = consumer ? consumer.depth + 1 : 0;
  }

  isAt({ site, position }: Stage): boolean {
    return this.site === site && this.record.position === position;
  }

  markAsTimer(): void {
    if (!this.record.timer) this.structure.operators.update(this.record, { timer: true });
  }

  /** One of its primitives was in family `former`, and is now in `family`. */
  learnFamily(family: Family, former: Family): void {
    const known = this.record['family'];
    if (family === known) return;
    const corrects = former === 'switch' && family === 'latest';
    if (corrects || (TELLING[family] ?? 0) > (TELLING[known] ?? 0)) {
      this.structure.operators.update(this.record, { 'family': family });
    }
  }

  /** A lane with no events, which names an operator somewhere in this one's unseen stream. */
  unseenOperator(hint: string): Lane {
    const { epic } = this.record;
    const place = { epic, 'consumer': this.id, role: Role.Side, 'site': 0, position: 0, argumentCount: 1 };
    return (
      findByKey(this.newestLane, UNSEEN) ??
      new Lane(this.structure, { id: 0, ...place, hint, 'family': 'pass' }, this, undefined, this, UNSEEN)
    );
  }
}

/** What decides a new subscription's lane. */
export interface LaneRequest {
  stream: Stream;
  epic: Scope;
  consumer: Lane | null;
  role: Role;
  /** The stream's own, or else that of the operator that it is piped into. */
  stage: Stage | undefined;
  /** What is known of the head of a chain. */
  source: Source | undefined;
  /** Tells apart streams with no call site that one operator subscribes to side by side. */
  ordinal: number;
}

export function laneFor(request: LaneRequest): Lane {
  const { stream, epic, consumer, role, stage } = request;
  const isHead = stage?.stream !== stream;
  const position = isHead ? -1 : stage.position;
  const source = isHead
    ? (request.source ?? (!stage && readsPromise(stream) ? 'promise' : 'other'))
    : undefined;
  const place = (stage?.site.key ?? 0) * 1024 + (!isHead && !stage.site.key ? request.ordinal : position) + 1;
  const key = (place * 4 + role) * 8 + (source ? SOURCES.indexOf(source) + 1 : 0);
  const parent = consumer ?? epic.entry();
  const known =
    findByKey(parent.newestLane, key) ??
    (role !== Role.Upstream && !isHead && sameDownstream(consumer, stage));
  if (known) return known;

  const { structure } = epic.session;
  const record: OperatorRecord = {
    id: 0,
    epic: epic.entry().record.id,
    'consumer': consumer?.id ?? 0,
    role,
    'site': structure.siteOf(stage?.site.frame ?? ''),
    position,
    argumentCount: stage?.argumentCount ?? 0,
    source,
    hint: isHead ? undefined : (stage.method ?? classHint(stream)),
    chained: stage?.method === undefined ? undefined : true,
    promise: (isHead && readsPromise(stream)) || undefined,
    'family': 'unknown',
  };
  return new Lane(structure, record, consumer, stage?.site, parent, key);
}

/** No trigger hangs on this. RxJS's own way to read a promise ends by handing stray errors to the host. */
function readsPromise(stream: Stream): boolean {
  const code = hasOwn(stream, '_subscribe') ? sourceOf(stream._subscribe) : '';
  // RxJS 5 has a class for it.
  return code.includes('.then(null,') || hasOwn(stream, 'promise');
}

/** A stream that opens itself again, as a recursive poll does, goes back to its own lanes. */
function sameDownstream(from: Lane | null, stage: Stage): Lane | undefined {
  for (let lane = from; lane && stage.site.key !== 0; lane = lane.consumer) if (lane.isAt(stage)) return lane;
  return undefined;
}

function classHint(stream: Stream): string | undefined {
  const operator = operatorOf(stream);
  if (typeof operator !== 'object') return undefined;
  const name = /^(\w)(\w+)Operator\d*$/.exec(textProperty(operator.constructor, 'name'));
  return name ? name[1]!.toLowerCase() + name[2]! : undefined;
}

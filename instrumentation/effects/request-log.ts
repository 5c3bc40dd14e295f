import { Kind, RequestStep } from '../../recording/protocol';
import { context } from '../tracking/context';
import type { Redactor } from '../values/redactor';
import type { Starter } from './microtasks';

const MAX_URL_LENGTH = 2000;
const HIDDEN = '[redacted]';

/** Records what became of a request. */
export type Progress = (step: RequestStep, code?: unknown) => void;

/** Records that a request is starting. Undefined if its store records none. */
export function logRequest(
  { watch, cause, isCertain }: Starter,
  method: string,
  url: string,
): Progress | undefined {
  const { session, owner, epic } = watch;
  const { log, values, host } = session;
  const trigger = cause.trigger?.event ?? 0;
  const add = (kind: Kind, detail: number, from: number, value: unknown) => {
    if (context.depth === 0) log.readClock();
    return log.add(
      kind,
      detail,
      0,
      owner?.id ?? 0,
      from,
      trigger,
      JSON.stringify(value),
      owner?.lane!.id ?? 0,
    );
  };
  const request =
    host.microtasks &&
    session.guard(() =>
      add(Kind.Request, Number(!isCertain), cause.event, {
        epic: epic.entry().record.id,
        method: method.slice(0, 20).toUpperCase(),
        url: withoutSecrets(url, values.redactor).slice(0, MAX_URL_LENGTH),
      }),
    );
  if (!request) return undefined;
  return (step, code) => void session.guard(() => add(Kind.Progress, step, request, Number(code) || 0));
}

/** `https://ann:pw@host/me?token=abc#top` becomes `https://host/me?token=[redacted]`. */
function withoutSecrets(url: string, redactor: Redactor | null): string {
  const sent = url.replace(/^([^/?#]*\/\/)[^/?#]*@|#.*/gs, '$1');
  if (!redactor) return sent;
  // The parts are the path, and each `&key=value` of the query.
  return sent.replace(/^[^?]+|([?&][^&=]*=)([^&]*)/g, (part, start: string = '', raw: string = part) => {
    const [key, value] = [...new URLSearchParams((start.slice(1) || '=') + raw)][0]!;
    // The redactor remembers what it hides, and an error's `url` will have the value as it is encoded.
    const isSecret = [value, raw].map(
      (text) => (start && redactor.hidesKey(key, text)) || redactor.hidesValue(text),
    );
    return isSecret.includes(true) ? start + HIDDEN : part;
  });
}

import { once } from 'node:events';
import { connect } from 'node:net';

export type SendCommand = <Result = void>(name: string, parameters?: object) => Promise<Result>;

type Failure = { error: string; message: string };
type Reply = [type: 1, id: number, failure: Failure | null, result: { value?: unknown } | null];

/**
 * A client for Marionette, Firefox's own automation protocol: the only one that reaches into its DevTools.
 * Each packet is `<length in bytes>:<JSON>`.
 */
export async function connectMarionette(port: number): Promise<SendCommand> {
  const socket = connect(port, '127.0.0.1');
  const waiting = new Map<number, (failure: Failure | null, result?: Reply[3]) => void>();
  const gone = { error: 'closed', message: 'Firefox has gone' };
  let unread = Buffer.alloc(0);
  let lastId = 0;

  socket.on('data', (chunk) => {
    unread = Buffer.concat([unread, chunk]);
    for (let colon = unread.indexOf(':'); colon > 0; colon = unread.indexOf(':')) {
      const end = colon + 1 + Number(unread.toString('utf8', 0, colon));
      if (unread.length < end) return;
      const packet = JSON.parse(unread.toString('utf8', colon + 1, end)) as Reply;
      unread = unread.subarray(end);
      if (Array.isArray(packet)) waiting.get(packet[1])?.(packet[2], packet[3]);
    }
  });
  // An error is followed by `close`.
  socket.on('error', () => {}).on('close', () => waiting.forEach((settle) => settle(gone)));
  await once(socket, 'data');

  return <Result>(name: string, parameters = {}) =>
    new Promise<Result>((resolve, reject) => {
      const id = ++lastId;
      waiting.set(id, (failure, result) => {
        waiting.delete(id);
        if (failure) reject(new Error(`${name}: ${failure.error}: ${failure.message}`));
        else resolve((result && 'value' in result ? result.value : result) as Result);
      });
      const json = JSON.stringify([0, id, name, parameters]);
      if (socket.destroyed) waiting.get(id)!(gone);
      else socket.write(`${Buffer.byteLength(json)}:${json}`);
    });
}

import browser from 'webextension-polyfill';
import type { Channel, PanelHost } from '../panel/host';
import { CONNECT_EVENT } from '../recording/protocol';
import { chromeDevTools } from './chrome-devtools';

type SourcePosition = Parameters<NonNullable<PanelHost['openSource']>>[0];

/**
 * Firefox lets an extension open the debugger only at a function that it holds, and an operator is not one.
 * It does link an error's stack to the debugger, so this shows an error whose stack is the position. The
 * position came from the page and is never part of the code: it arrives afterwards, as a message.
 */
const SHOW_NEXT_POSITION = `{
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = ({ data }) => {
    const { type, url, line, column } = JSON.parse(data);
    if (type !== 'reveal') return;
    port1.close();
    const link = new Error('follow this link to the source');
    link.name = 'Epicscope';
    link.stack = 'source@' + url + ':' + line + ':' + column + '\\n';
    inspect(link);
  };
  dispatchEvent(new MessageEvent('${CONNECT_EVENT}', { ports: [port2] }));
}`;

/** Resolves to whether it could. `top` is the channel to the top frame, where DevTools evaluates code. */
export function openSource(position: SourcePosition, top: Channel | null): Promise<boolean> {
  return chromeDevTools ? openInSources(position) : linkInConsole(position, top);
}

/**
 * Chrome applies no source map: it opens the first file that it has with the URL. Where the original and the
 * served file share one, as under Vite, that is the served file.
 */
async function openInSources(position: SourcePosition): Promise<boolean> {
  const { generated } = position;
  if (generated?.url !== position.url && (await openResource(position))) return true;
  return generated ? openResource(generated) : false;
}

function openResource({ url, line, column }: SourcePosition): Promise<boolean> {
  return new Promise((resolve) => {
    chromeDevTools?.panels.openResource(url, line - 1, column - 1, ({ isError }) => resolve(!isError));
  });
}

async function linkInConsole(position: SourcePosition, top: Channel | null): Promise<boolean> {
  if (!top) return false;
  const [, failure] = await browser.devtools.inspectedWindow.eval(SHOW_NEXT_POSITION);
  if (failure) return false;
  // Firefox applies the source map itself.
  const { url, line, column } = position.generated ?? position;
  top.send(JSON.stringify({ type: 'reveal', url, line, column }));
  return true;
}

/** Chrome denies the Clipboard API to a DevTools panel, but lets a click run the copy command. */
export async function copyText(text: string): Promise<void> {
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };
  document.addEventListener('copy', fill);
  const copied = document.execCommand('copy');
  document.removeEventListener('copy', fill);
  if (!copied) await navigator.clipboard.writeText(text);
}

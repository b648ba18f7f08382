// In development only: reloads the page when a source file has changed.
const script = document.currentScript as HTMLScriptElement;
new EventSource(script.dataset.changes ?? '').onmessage = () => location.reload();

export {};

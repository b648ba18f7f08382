// Loaded into a server under test with --import. What it would send to GitHub or Google goes to the stand-in at
// OAUTH_SERVER instead, and nothing else leaves this machine.
const HOSTS = /^((api\.)?github\.com|accounts\.google\.com|\w+\.googleapis\.com)$/;
const realFetch = globalThis.fetch;

globalThis.fetch = (input, init) => {
  const url = new URL(input instanceof Request ? input.url : input);
  if (['127.0.0.1', 'localhost'].includes(url.hostname)) return realFetch(input, init);
  if (!HOSTS.test(url.hostname)) return Promise.reject(new Error(`A test may not reach ${url.hostname}`));
  const local = `${process.env.OAUTH_SERVER}/${url.hostname}${url.pathname}${url.search}`;
  return realFetch(input instanceof Request ? new Request(local, input) : local, init);
};

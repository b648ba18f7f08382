import { expect, test, vi } from 'vitest';
import { openWindow } from '@/test/window';

const ARTICLE = 'https://blog.example.com/a';

function openFrame() {
  const links = `<a id="reply" href="/comments/2/reply" data-form="reply"></a> <a id="member" href="/members/3"></a>
    <a id="order" href="/posts/1?sort=top#comments" data-view></a>`;
  const url = `http://thicket.test/embed?url=${ARTICLE}&back=${ARTICLE}%3Fpage=2`;
  const observers = [];
  class ResizeObserver {
    constructor(callback) {
      observers.push(callback);
    }
    observe = vi.fn();
  }
  const frame = openWindow(`<html data-theme="light">${links}`, url, { ResizeObserver });
  frame.window.postMessage = vi.fn();
  frame.window.addEventListener('click', (event) => event.preventDefault());
  frame.run('frame');
  return { ...frame, resize: () => observers[0]() };
}

test('another order stays in the frame, other links leave it, and a reply knows its way back', () => {
  const { all } = openFrame();
  const followed = all('a').map(
    (link) => (link.click(), [link.target, decodeURIComponent(link.pathname + link.search)]),
  );
  expect(followed).toEqual([
    ['_top', `/comments/2/reply?back=${ARTICLE}?page=2`],
    ['_top', '/members/3'],
    ['', `/embed?sort=top&url=${ARTICLE}&key=&title=&back=${ARTICLE}?page=2&lang=&pagelang=&theme=light`],
  ]);
});

test('the frame tells its height, and takes a theme from its host alone', () => {
  const { window, one, resize } = openFrame();
  one('html').getBoundingClientRect = () => ({ height: 412.3 });
  Object.defineProperty(window.document, 'readyState', { value: 'interactive' });
  resize();
  expect(window.postMessage).toHaveBeenCalledWith(expect.objectContaining({ height: 413 }), '*');
  const themeAfterMessageFrom = (source) => {
    window.dispatchEvent(new window.MessageEvent('message', { source, data: { theme: 'dark' } }));
    return one('html').dataset.theme;
  };
  expect([themeAfterMessageFrom(null), themeAfterMessageFrom(window.parent)]).toEqual(['light', 'dark']);
});

test('while it is loading, only a long thread tells its height', () => {
  const { window, one, resize } = openFrame();
  Object.defineProperty(window.document, 'readyState', { value: 'loading' });
  one('body').innerHTML = '<div id="thread"></div>';
  resize();
  expect(window.postMessage).not.toHaveBeenCalled();
  one('#thread').className = 'long';
  resize();
  expect(window.postMessage).toHaveBeenCalledWith(expect.objectContaining({ isGrowing: true }), '*');
});

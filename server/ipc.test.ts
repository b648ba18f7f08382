import { EventEmitter } from 'node:events';
import { afterEach, expect, test, vi } from 'vitest';
import { commits } from '@/db/engine/connection';
import { receiveWakeUps, sendWakeUps } from './ipc';

afterEach(() => void commits.removeAllListeners());

test('a worker’s commit that queues work wakes the jobs in the primary, and other commits send nothing', () => {
  const primary = { send: vi.fn() };
  sendWakeUps(primary);
  for (const counter of ['content', 'outbox']) commits.emit(counter);
  expect(primary.send).toHaveBeenCalledOnce();

  // From here on, this process plays the primary.
  const [worker, job] = [new EventEmitter(), vi.fn()];
  commits.removeAllListeners().on('outbox', job);
  receiveWakeUps(worker);
  worker.emit('message', primary.send.mock.calls[0][0]);
  expect(job).toHaveBeenCalledOnce();
});

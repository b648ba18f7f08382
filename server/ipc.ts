// Messages between the primary and a worker. In a worker, the channel to the primary is `cluster.worker`.
import type { Worker } from 'node:cluster';
import { randomUUID } from 'node:crypto';
import { forwardWakeUps, wakeJobs } from '@/lib/jobs/jobs';

type Question = 'metrics' | 'all metrics';

interface Message {
  id?: string;
  question?: Question;
  value?: unknown;
  wake?: Parameters<typeof wakeJobs>[0];
}

/** The callback swallows the error of sending to a process that has exited. */
function send(channel: Worker, message: Message): void {
  channel.send(message, () => undefined);
}

export function sendWakeUps(primary: Worker): void {
  forwardWakeUps((wake) => send(primary, { wake }));
}

export function receiveWakeUps(worker: Worker): void {
  worker.on('message', ({ wake }: Message) => wake && wakeJobs(wake));
}

export function answer(channel: Worker, subject: Question, work: () => Promise<unknown>): void {
  channel.on('message', async ({ id, question }: Message) => {
    if (question === subject) send(channel, { id, value: await work() });
  });
}

/** Resolves to undefined if no answer comes in time. */
export function ask<Value>(channel: Worker, question: Question, timeoutMs: number): Promise<Value | undefined> {
  const id = randomUUID();
  return new Promise((resolve) => {
    function end(value?: unknown): void {
      clearTimeout(timer);
      channel.off('message', onMessage);
      resolve(value as Value | undefined);
    }
    function onMessage(message: Message): void {
      if (message.id === id) end(message.value);
    }
    const timer = setTimeout(end, timeoutMs);
    send(channel.on('message', onMessage), { id, question });
  });
}

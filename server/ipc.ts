// Questions and answers between the primary and a worker.
import type { Worker } from 'node:cluster';
import { randomUUID } from 'node:crypto';

type Question = 'metrics' | 'all metrics';

interface Message {
  id?: string;
  question?: Question;
  value?: unknown;
}

/** With a callback, sending to a process that has gone is no error. */
function send(channel: Worker, message: Message): void {
  channel.send(message, () => undefined);
}

/** In a worker, `channel` is `cluster.worker`, and leads to the primary. */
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
      channel.off('message', hear);
      resolve(value as Value | undefined);
    }
    function hear(message: Message): void {
      if (message.id === id) end(message.value);
    }
    const timer = setTimeout(end, timeoutMs);
    send(channel.on('message', hear), { id, question });
  });
}

// Sends a page's form as a browser without JavaScript would.
import { decodeHTML } from 'entities';

function attribute(tag: string, name: string): string | undefined {
  const value = new RegExp(`\\s${name}="([^"]*)"`).exec(tag)?.[1];
  return value && decodeHTML(value);
}

/** The form that has a field or a button called `marker`, with the values that it would send untouched. */
export function formIn(html: string, marker: string): { action: string; fields: FormData } {
  const isMarked = (form: string) => form.includes(` name="${marker}"`) || form.includes(`>${marker}</button>`);
  const form = html.match(/<form[^]*?<\/form>/g)?.find(isMarked);
  if (!form) throw new Error(`No form has a field or a button called ${marker}`);
  const fields = new FormData();
  for (const [tag] of form.matchAll(/<input[^>]*>|<select[^]*?<\/select>/g)) {
    const isUnticked = /type="(checkbox|radio)"/.test(tag) && !/\schecked/.test(tag);
    const chosen = /<option[^>]*selected[^>]*>/.exec(tag)?.[0] ?? tag;
    if (!isUnticked) fields.append(attribute(tag, 'name') ?? '', attribute(chosen, 'value') ?? '');
  }
  return { action: attribute(form, 'action') ?? '', fields };
}

export type Send = (values: Record<string, string | Blob>, headers?: Record<string, string>) => Promise<Response>;

/** Loads the form now. It can be sent later, any number of times. Redirects are not followed. */
export async function loadForm(url: string, marker: string, cookie = ''): Promise<Send> {
  const { action, fields } = formIn(await (await fetch(url, { headers: { cookie } })).text(), marker);
  return (values, headers) => {
    const body = new FormData();
    for (const [name, value] of fields) if (!(name in values)) body.append(name, value);
    for (const [name, value] of Object.entries(values)) body.append(name, value);
    const common = { cookie, origin: new URL(url).origin };
    return fetch(new URL(action, url), {
      method: 'POST',
      body,
      redirect: 'manual',
      headers: { ...common, ...headers },
    });
  };
}
